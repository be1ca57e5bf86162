import { basename, dirname, resolve } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { XmlElement } from "../../../files/xml";
import { LIMITS } from "../../../model/limits";
import type { Place } from "../../../model/place";
import { and, NO, not, UNKNOWN, YES, type Truth } from "../../../model/truth";
import { isOurTargetsFile } from "../automation/seal";
import { evaluateCondition } from "../language/conditions";
import { expand, LimitExceeded, type Scope } from "../language/expansion";
import { isKnown, keyOf, shown, unknown } from "../language/values";
import {
  attribute,
  buildFileError,
  childrenNamed,
  emptyEvaluation,
  placeOf,
  readXml,
  toolsMentioned,
  type Evaluation,
  type Origin,
} from "./evaluation";
import { addItems, defineItems, type Group } from "./items";
import {
  globalProperties,
  projectProperties,
  reservedProperty,
  splitConfiguration,
} from "./well-known";
import { filesOf } from "./wildcards";

const MICROSOFT =
  /\b(?:VCTargetsPath\w*|UserRootDir|MSBuild(?:Extensions|Tools|Bin)Path\w*)\b|Microsoft\.Cpp/i;
const QT_TOOLS = /QtMsBuild\W.*\bqt\w*\.(?:props|targets)/i;

/** For one configuration, since a project is read once for each. */
const STEPS = LIMITS.steps / 4;

/** The project may take its configurations from a file that it imports. */
export function vcxprojConfigurations(origin: Origin, root: XmlElement, reader: Reader): string[] {
  const declared = (project: XmlElement): string[] =>
    childrenNamed(project, "ItemGroup", "ProjectConfiguration").map((element) =>
      attribute(element, "Include"),
    );
  const own = declared(root);
  if (own.length > 0) return own;
  const { files } = evaluateVcxproj(origin, root, "Debug|x64", reader);
  const imported = files.flatMap((file) => {
    const project = readXml(reader, file, []);
    return project ? declared(project) : [];
  });
  return imported.length > 0 ? imported : ["Debug|x64"];
}

export function evaluateVcxproj(
  origin: Origin,
  root: XmlElement,
  configuration: string,
  reader: Reader,
): Evaluation {
  return new Evaluator(origin, configuration, reader).run(root);
}

/** MSBuild reads all properties and imports first, then item definitions, then items. */
class Evaluator {
  private readonly result: Evaluation;
  private readonly fixed: Map<string, string>;
  private readonly groups: Group[] = [];
  private steps = 0;
  private depth = 0;
  private at: Place;

  constructor(
    private readonly origin: Origin,
    configuration: string,
    private readonly reader: Reader,
  ) {
    this.result = emptyEvaluation(origin.file, configuration);
    this.fixed = new Map(globalProperties(origin, configuration));
    this.result.properties = new Map([
      ...projectProperties(origin, configuration),
      ["os", "Windows_NT"],
      ...this.fixed,
    ]);
    this.at = { file: origin.file, start: 0, end: 0 };
  }

  run(root: XmlElement): Evaluation {
    try {
      this.walk(root, this.origin.file, YES);
      this.setDefaultFolders();
      for (const name of ["ItemDefinitionGroup", "ItemGroup"]) {
        for (const group of this.groups.filter(({ element }) => element.name === name)) {
          this.at = placeOf(group.file, group.element);
          if (name === "ItemGroup") addItems(group, this.result, (steps) => this.spend(steps));
          else defineItems(group, this.result);
        }
      }
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      const message = `${error.message} The rest of this project is not read.`;
      this.result.faults.push({ ...buildFileError(this.at, message), severity: "warning" });
      this.giveUp(this.at, "a project beyond its limits");
    }
    return this.result;
  }

  private spend(steps: number): void {
    this.steps += steps;
    if (this.steps > STEPS) throw new LimitExceeded(`The project takes more than ${STEPS} steps.`);
  }

  private giveUp(place: Place, what: string): void {
    this.result.complete = false;
    this.result.blind.push({ place, what, tools: ["moc", "uic", "rcc"] });
  }

  /**
   * A property that nothing has set may come from the environment or the toolset, so it is unknown.
   * Those in `defaulted` are about to be set, as in `<A Condition="'$(A)' == ''">`, and are empty.
   */
  private scope(file: string, defaulted: readonly XmlElement[] = []): Scope {
    return {
      reader: this.reader,
      directory: dirname(this.origin.file),
      thisDirectory: dirname(file),
      property: (name) => {
        const key = keyOf(name);
        const value =
          this.result.properties.get(key) ?? reservedProperty(key, this.origin.file, file);
        this.spend((value?.length ?? 0) / 1000);
        const empty = (): boolean =>
          key !== "qtdir" && defaulted.some((element) => keyOf(element.name) === key);
        return value ?? (empty() ? "" : unknown(name));
      },
    };
  }

  private truth(element: XmlElement, file: string, defaulted?: readonly XmlElement[]): Truth {
    return evaluateCondition(attribute(element, "Condition"), this.scope(file, defaulted));
  }

  private walk(parent: XmlElement, file: string, truth: Truth): void {
    if (++this.depth > LIMITS.nesting) {
      throw new LimitExceeded(`Imports nest more than ${LIMITS.nesting} deep.`);
    }
    for (const element of parent.children) {
      this.at = placeOf(file, element);
      this.spend(1);
      if (element.name === "ItemGroup" || element.name === "ItemDefinitionGroup") {
        this.groups.push({ element, file, truth, scope: this.scope(file) });
        continue;
      }
      const own = and(
        truth,
        this.truth(element, file, element.name === "PropertyGroup" ? element.children : []),
      );
      if (element.name === "Import") this.import(element, file, own);
      else if (own === NO) continue;
      else if (element.name === "PropertyGroup") this.setProperties(element, file, own);
      else if (element.name === "ImportGroup") this.walk(element, file, own);
      else if (element.name === "Choose") this.choose(element, file, own);
      else if (element.name === "Target") this.noteTarget(element, file);
    }
    this.depth--;
  }

  private choose(element: XmlElement, file: string, truth: Truth): void {
    let open = truth;
    for (const arm of element.children) {
      const own = this.truth(arm, file);
      if (and(open, own) !== NO) this.walk(arm, file, and(open, own));
      open = and(open, not(own));
    }
  }

  private setProperties(group: XmlElement, file: string, outer: Truth): void {
    const { properties } = this.result;
    for (const element of group.children) {
      this.at = placeOf(file, element);
      const key = keyOf(element.name);
      const truth = and(outer, this.truth(element, file, [element]));
      if (truth === NO || this.fixed.has(key)) continue;
      const value = expand(element.text.trim(), this.scope(file, [element]));
      properties.set(
        key,
        truth === YES || value === properties.get(key) ? value : unknown(element.name),
      );
    }
  }

  private noteTarget(element: XmlElement, file: string): void {
    const textOf = (node: XmlElement): string =>
      [
        node.name,
        node.text,
        ...[...node.attributes.values()].map(({ value }) => value),
        ...node.children.map(textOf),
      ].join(" ");
    const text = textOf(element);
    const tools = toolsMentioned(text);
    const addsSources = childrenNamed(element, "ItemGroup", "ClCompile").some((item) =>
      item.attributes.has("Include"),
    );
    if (addsSources) this.result.unknownItems.add("clcompile");
    if (tools.length > 0 || addsSources) {
      const what = `the target \`${attribute(element, "Name")}\``;
      this.result.blind.push({ place: placeOf(file, element, "Name"), what, tools });
    }
  }

  private import(element: XmlElement, file: string, truth: Truth): void {
    const written = attribute(element, "Project");
    const place = placeOf(file, element, "Project");
    // Its condition asks whether Qt VS Tools is installed, which a working build implies.
    if (QT_TOOLS.test(written)) {
      this.result.qtTools ??= place;
      return;
    }
    if (truth === NO) {
      // A package that is yet to be restored.
      const absent =
        /exists/i.test(attribute(element, "Condition")) && /packages[/\\].*qt/i.test(written);
      if (absent) this.giveUp(place, `\`${basename(written)}\`, which was not found`);
      return;
    }
    if (MICROSOFT.test(written) && !/BuildCustomizations.*(?:qt|moc)/i.test(written)) {
      this.importToolset(keyOf(basename(written)), place);
      return;
    }
    for (const entry of expand(written, this.scope(file))
      .split(";")
      .map((part) => part.trim())
      .filter(Boolean)) {
      const paths = isKnown(entry)
        ? filesOf(entry, dirname(file), this.reader).map(({ path }) => path)
        : [];
      for (const path of paths) this.importFile(path, place, truth);
      if (!isKnown(entry)) this.noteMissing(shown(entry), place);
    }
  }

  private noteMissing(path: string, place: Place): void {
    const what = `\`${basename(path)}\`, which was not found`;
    if (/qt|moc/i.test(basename(path))) this.giveUp(place, what);
    else {
      this.result.complete = false;
      this.result.blind.push({ place, what, tools: [] });
    }
  }

  private importFile(path: string, place: Place, truth: Truth): void {
    // MSBuild passes over a second import of a file, which also ends a cycle.
    if (this.result.files.includes(path)) return;
    if (!this.reader.isFile(path)) return this.noteMissing(path, place);
    this.result.files.push(path);
    if (truth !== UNKNOWN && this.reader.derive(path, isOurTargetsFile)) {
      this.result.automation = { file: path, place };
      return;
    }
    const root = readXml(this.reader, path, this.result.faults);
    if (root) this.walk(root, path, truth);
    else this.giveUp(place, `\`${basename(path)}\`, which cannot be read`);
  }

  /** The little that Microsoft's own files do for us. */
  private importToolset(name: string, place: Place): void {
    if (name === "microsoft.cpp.props") this.setDefaultFolders();
    if (!/^microsoft\.cpp\.(?:default\.props|props|targets)$/.test(name)) return;
    const shared = name.endsWith(".props") ? "Directory.Build.props" : "Directory.Build.targets";
    for (let folder = dirname(this.origin.file); ; folder = dirname(folder)) {
      const path = this.reader.spelling(resolve(folder, shared));
      if (path) return this.importFile(path, place, YES);
      if (dirname(folder) === folder) return;
    }
  }

  private setDefaultFolders(): void {
    const { properties, configuration } = this.result;
    const [name, platform] = splitConfiguration(configuration);
    const folder = keyOf(platform) === "win32" ? `${name}\\` : `${platform}\\${name}\\`;
    if (!properties.get("intdir")) properties.set("intdir", folder);
    if (!properties.get("outdir"))
      properties.set("outdir", `${properties.get("solutiondir") ?? ""}${folder}`);
  }
}
