/** What AUTOMOC and AUTOUIC remember of their last run. */
import { createHash } from "node:crypto";
import { dirname } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { Autogen, Automoc } from "../generate/target";

/** While its stamp is newer than the sources, the build does not look whether the outputs exist. */
export function stampsOf({ buildDir, includeDir }: Autogen): string[] {
  const configuration = includeDir.slice(`${buildDir}/include`.length);
  return [...new Set([`${buildDir}/timestamp`, `${buildDir}/timestamp${configuration}`])];
}

/**
 * Whether moc's settings have changed since AUTOMOC last ran, going by the digest that it keeps. Its
 * recipe is CMake's own affair, so a difference counts only where CMake has configured since.
 */
export function mocSettingsChanged(moc: Automoc, flags: string[], reader: Reader): boolean {
  const { settingsFile, program, predefines } = moc;
  const used = settingsFile && /^moc:(\w+)/m.exec(reader.text(settingsFile) ?? "")?.[1];
  if (!used) return false;
  const configured = reader.modified(`${dirname(settingsFile)}/AutogenInfo.json`) ?? 0;
  if (configured < (reader.modified(settingsFile) ?? 0)) return false;
  const words = [
    ...[program, ...flags, ...moc.options],
    ...(predefines ? [predefines.program, ...predefines.args] : []),
    ...(moc.depfile ? [] : ["Q_PLUGIN_METADATA", ...moc.filters.map((filter) => filter.keyword)]),
    ...moc.macroNames.map((name) => name.text),
  ];
  return (
    used !==
    createHash("sha256")
      .update(`${words.join(";")};`)
      .digest("hex")
  );
}
