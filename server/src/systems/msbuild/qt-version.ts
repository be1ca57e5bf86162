import type { Qt, QtInstall } from "../../model/project";
import { isOldFormat, type Configuration } from "./configuration";
import { valueOf } from "./formats/evaluation";

/** What the names of libraries, folders and the chosen installation say. */
function majorNamed({ evaluation, compiler }: Configuration): number | undefined {
  const libraries = valueOf(evaluation.definitions.get("link"), "AdditionalDependencies");
  const library = /\bQt([56])Core|\bQtCored?(4)\b/i.exec(libraries);
  if (library) return Number(library[1] ?? library[2]);
  const install = /(?<![\d.])([456])[._]\d+|qt_?([456])/i.exec(
    evaluation.properties.get("qtinstall") ?? "",
  );
  const folder = /qt\W{0,2}([456])(?!\d)/i.exec(compiler.includeDirs.join(";"));
  const major = install?.[1] ?? install?.[2] ?? folder?.[1];
  return major === undefined ? undefined : Number(major);
}

/** Any project may use Qt: one that has forgotten its only step need not mention it at all. */
export function qtOf(configuration: Configuration, installs: readonly QtInstall[]): Qt {
  const major = majorNamed(configuration);
  const install = installs.find(({ version }) => major === undefined || version.major === major);
  const fallback = {
    major: major ?? (isOldFormat(configuration.evaluation.files[0] ?? "") ? 4 : 5),
  };
  return { version: install?.version ?? fallback, install, guessed: major === undefined };
}

/** Whether the project says where Qt's headers are. */
export function namesQt({ evaluation, compiler }: Configuration): boolean {
  return (
    evaluation.qtTools !== undefined || compiler.includeDirs.some((folder) => /qt/i.test(folder))
  );
}

export function showsSignsOfQt(configuration: Configuration): boolean {
  const { steps, unsure, evaluation } = configuration;
  return (
    namesQt(configuration) ||
    steps.length + unsure.size > 0 ||
    evaluation.automation !== undefined ||
    /qt/i.test(valueOf(evaluation.definitions.get("link"), "AdditionalDependencies"))
  );
}
