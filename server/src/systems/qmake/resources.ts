import { filesBelow } from "../../files/glob";
import { basename, relative, resolve } from "../../files/paths";
import { escapeXml } from "../../files/xml";
import { NO, YES } from "../../model/truth";
import { isKnown, valueOf, type Item, type Value } from "./language/values";
import { translations } from "./made-files";
import type { Located, Variables } from "./variables";

/** Files that `RESOURCES` names without a `.qrc`. qmake writes one for each such collection. */
interface Collection {
  item: Item;
  files: Value;
  prefix?: string;
  base?: string;
}

function collections(variables: Variables): Collection[] {
  const others = variables
    .list("RESOURCES")
    .filter(({ text }) => isKnown(text) && !text.endsWith(".qrc"));
  const grouped = (item: Item): boolean =>
    variables.pass.machine.state.find(`${item.text}.files`) !== undefined;
  const found: Collection[] = others.filter(grouped).map((item) => ({
    item,
    files: variables.list(`${item.text}.files`),
    prefix: variables.texts(`${item.text}.prefix`)[0],
    base: variables.texts(`${item.text}.base`)[0],
  }));
  const translated = translations(variables);
  const embeds = variables.config("embed_translations");
  if (translated.length > 0 && embeds !== NO) {
    const { place } = variables.single("TRANSLATIONS", "");
    found.push({
      item: { text: "qmake_qm_files", certain: embeds === YES, place },
      files: valueOf(translated),
      prefix: variables.single("QM_FILES_RESOURCE_PREFIX", "i18n").text,
      base: resolve(translated[0] ?? "", ".."),
    });
  }
  const loose = others.filter((item) => !grouped(item));
  const first = loose.find((item) => item.certain) ?? loose[0];
  if (first) found.push({ item: { ...first, text: "qmake_immediate" }, files: loose });
  return found;
}

function contentOf(variables: Variables, { files, prefix = "/", base = "" }: Collection): string {
  const { reader, sourceDir } = variables;
  const entries = files
    .filter((item) => item.certain && isKnown(item.text))
    .map(({ text }) => resolve(sourceDir, text))
    .flatMap((path) => (reader.isDirectory(path) ? [...filesBelow(reader, path)] : [path]))
    .map((path) => {
      const inner = relative(resolve(sourceDir, base), path);
      const alias = inner.startsWith("../") ? basename(path) : inner;
      return `<file alias="${escapeXml(alias)}">${escapeXml(path)}</file>\n`;
    });
  const head = `<!DOCTYPE RCC><RCC version="1.0">\n<qresource prefix="${escapeXml(prefix)}">\n`;
  return `${head}${entries.join("")}</qresource>\n</RCC>\n`;
}

/** The files that `RESOURCES` names without a `.qrc`. */
export function collectedFiles(variables: Variables): Located[] {
  return collections(variables).flatMap(({ item, files }) =>
    variables.files(item.certain ? files : []),
  );
}

/** The `.qrc` files of a target. Those that qmake writes are added to what the project has written. */
export function resourceFiles(variables: Variables, directory: string): Located[] {
  const listed = variables.list("RESOURCES").filter(({ text }) => text.endsWith(".qrc"));
  const written = collections(variables).map((collection): Located => {
    const { text, certain, place = variables.start } = collection.item;
    const path = resolve(directory, `qmake_${text}.qrc`);
    variables.pass.machine.written.set(path, contentOf(variables, collection));
    return { path, certain, place, exists: true };
  });
  return [...variables.files(listed), ...written];
}
