/** The elementary edits of a target's listfiles. */
import { basename, dirname, extension, isInside, relative } from "../../../files/paths";
import type { Edit } from "../../../model/finding";
import type { Place } from "../../../model/place";
import type { Tool } from "../../../model/plan";
import { YES } from "../../../model/truth";
import type { ToolStep } from "../configured";
import type { Generated } from "../generate/generate";
import { switchOf } from "../generate/items";
import type { CMakeTarget } from "../generate/target";
import { isOff, isOn } from "../language/text";
import { type Situation, skipProperty, switchName } from "../omissions";
import { argument, escaped, Site, type Statement } from "./layout";
import { listCandidates, type Member } from "./lists";
import { afterTarget, CREATES_TARGET, pathArgument } from "./statements";

/** A part of a fix. Without edits, there is no known way to make it. */
export interface Amendment {
  /** Starts in lower case, so that several can be joined. */
  title: string;
  edits: (Edit | undefined)[];
}

/** Reads the project again with the edits applied in memory. */
type Trial = (edits: Edit[]) => Generated;

type Test = (edited: CMakeTarget, all: CMakeTarget[]) => boolean;

const verdicts = new WeakMap<Generated, Map<string, boolean>>();

/** Each trial reads all listfiles, so only the likeliest lists are tried. */
const MOST_TRIALS = 3;
const SETS_PROPERTY = /^set_(?:target_properties|property)$/;
const TAKES_FILES = /^target_sources$|^qt\d?_wrap_(?:cpp|ui)$/;

export class Editor {
  constructor(
    readonly situation: Situation,
    private readonly trial: Trial,
  ) {}

  shown(path: string): string {
    return relative(this.situation.target.sourceDir, path);
  }

  path(path: string, absolute = false): string {
    return pathArgument(this.situation.source.directory, path, absolute);
  }

  /** Absent for a file that is not the project's own, such as an installed module. */
  site(place: Place | undefined): Site | undefined {
    const { directories, madeFiles } = this.situation.generated.graph.configured;
    const own = place && directories.some(({ sourceDir }) => isInside(sourceDir, place.file));
    return own && !madeFiles.has(place.file) ? Site.at(place, this.situation.reader) : undefined;
  }

  /** The command, where it stands in the folder's own listfile and outside of any function. */
  directSite(place: Place | undefined): Site | undefined {
    const site =
      place?.file === this.situation.source.call.outermost.file ? this.site(place) : undefined;
    return site?.blocks().some(({ name }) => name !== "if") ? undefined : site;
  }

  statements(build: (name: string) => Statement[], later?: Place): Edit | undefined {
    const { source, reader } = this.situation;
    return afterTarget(source, reader, build, this.directSite(later) && later);
  }

  /**
   * Whether the edits keep the set of targets, raise no new fault, and pass `test`. The verdict then
   * stands for all edits of this target that are of the same `kind`.
   */
  works(kind: unknown[], edits: Edit[], test: Test): boolean {
    const { generated, target } = this.situation;
    const known = verdicts.get(generated) ?? new Map<string, boolean>();
    const key = JSON.stringify([target.name, kind]);
    const verdict = known.get(key) ?? this.tryOut(edits, test);
    verdicts.set(generated, known.set(key, verdict));
    return verdict;
  }

  private tryOut(edits: Edit[], test: Test): boolean {
    const { generated, target } = this.situation;
    const after = this.trial(edits);
    const faults = (each: Generated): number =>
      each.faults.length + each.graph.configured.faults.length;
    const edited = after.targets.find(({ name }) => name === target.name);
    const intact =
      after.targets.length <= generated.targets.length && faults(after) <= faults(generated);
    return intact && edited !== undefined && test(edited, after.targets);
  }

  /** Only a list that a command takes as it is written needs no trial. */
  addBeside(members: Member[], path: string, test: Test): Edit | undefined {
    const { source, reader } = this.situation;
    const own = members.filter(({ place }) => this.site(place));
    const candidates = listCandidates(own, path, this.site(source.call.outermost), reader);
    return candidates.slice(0, MOST_TRIALS).find(({ edit, site, beside }) => {
      const takesFiles =
        CREATES_TARGET.test(site.command.name) || TAKES_FILES.test(site.command.name);
      const spreads = site.keyword("PUBLIC") ?? site.keyword("INTERFACE");
      return (
        (takesFiles && !spreads && this.directSite(beside)) ||
        this.works(["list", beside, dirname(path), extension(path)], [edit], test)
      );
    })?.edit;
  }

  listFile(path: string): Amendment {
    const { target, generated } = this.situation;
    const lists = (each: CMakeTarget | undefined): boolean =>
      !!each?.files.some((f) => f.path === path);
    const gains = (other: CMakeTarget): boolean =>
      lists(other) && !lists(generated.targets.find(({ name }) => name === other.name));
    const links = (a: CMakeTarget, b: CMakeTarget): boolean =>
      a.links.some((l) => l.target === b.name);
    const members = target.files.filter((file) => file.certain);
    const inList = this.addBeside(members, path, (edited, all) => {
      const gainers = all.filter(gains);
      const whole = members.every((member) =>
        edited.files.some((file) => file.path === member.path),
      );
      return whole && lists(edited) && !gainers.some((a) => gainers.some((b) => links(a, b)));
    });
    const title = `add ${this.shown(path)} to target ${target.name}`;
    return { title, edits: [inList ?? this.addSource(this.path(path))] };
  }

  /** `after` is a command that must have run before the argument has its value. */
  addSource(text: string, after?: Place): Edit | undefined {
    const { call } = this.situation.source;
    const site = this.directSite(call.place);
    const inTime = !after || after.start < call.outermost.start;
    if (site && inTime && CREATES_TARGET.test(site.command.name)) return site.appendArgument(text);
    const { source, reader } = this.situation;
    return afterTarget(
      source,
      reader,
      (name) => [["target_sources", name, "PRIVATE", text]],
      after,
    );
  }

  takeOutput(step: ToolStep): Amendment {
    const { target, generated } = this.situation;
    const whole = step.variable && generated.unused.has(step) && this.directSite(step.call.place);
    const list = whole ? `\${${step.variable}}` : undefined;
    const arrives = (edit: Edit | undefined): boolean =>
      !!edit &&
      this.works(["take", step.call], [edit], (edited) =>
        edited.steps.some((each) => each.output === step.output),
      );
    const viaList = list && this.addSource(list, step.call.outermost);
    const edit =
      viaList && arrives(viaList)
        ? viaList
        : this.addSource(this.path(step.output), step.call.outermost);
    const reachable =
      step.tool === "rcc" || step.output.endsWith(".cpp") || this.findsOutputsIn(step);
    return {
      title: `add the output of ${step.mechanism} to target ${target.name}`,
      edits: reachable ? [edit] : [edit, ...this.includeFolderOf(step.output).edits],
    };
  }

  /** Lets `#include "name"` find the output. */
  includeFolderOf(output: string, name = basename(output)): Amendment {
    const folder = output.endsWith(`/${name}`) ? output.slice(0, -name.length - 1) : undefined;
    const edit =
      folder &&
      this.statements((target) => [
        ["target_include_directories", target, "PRIVATE", this.path(folder, true)],
      ]);
    return {
      title: `add the folder of ${basename(output)} to the include directories`,
      edits: [edit || undefined],
    };
  }

  setSwitch(tool: Tool, on: boolean): Amendment {
    const { source, target } = this.situation;
    const [key, value] = [switchName(tool), on ? "ON" : "OFF"];
    const title = `turn ${key} ${value.toLowerCase()} for target ${target.name}`;
    const property = source.properties.get(key);
    const site = this.directSite(property?.place);
    const args = site && SETS_PROPERTY.test(site.command.name) ? site.command.args : [];
    const at = args.findIndex((arg) => arg.text === key);
    const old = at < 0 ? undefined : args[at + 1];
    const alone =
      args.findIndex((arg) => arg.text.startsWith("PROPERT")) ===
      (args[0]?.text === "TARGET" ? 2 : 1);
    if (site && old && alone && (on ? isOff(old.text) : isOn(old.text))) {
      return { title, edits: [site.replace(old, value)] };
    }
    const set = (name: string): Statement[] => [
      ["set_target_properties", name, "PROPERTIES", key, value],
    ];
    return { title, edits: [this.statements(set, property?.place)] };
  }

  /** Moves a plain `set(CMAKE_AUTOMOC ON)` that comes too late; any other way, sets the property. */
  switchOn(tool: Tool): Amendment {
    const { source, target } = this.situation;
    if (switchOf(source.properties.get(switchName(tool))) === YES) return this.findQt(tool);
    const name = `CMAKE_${switchName(tool)}`;
    const late = this.directSite(source.directory.variable(name)?.place);
    const home = this.directSite(source.call.outermost);
    const [first, value, ...more] = late?.command.args.map((arg) => arg.text) ?? [];
    const plain =
      late?.command.name === "set" && first === name && isOn(value ?? "") && more.length === 0;
    const movable = plain && home && late.blocks().length + home.blocks().length === 0;
    if (!movable || source.properties.has(switchName(tool))) return this.setSwitch(tool, true);
    const edits = [home.addBefore(["set", name, value ?? "ON"]), late.remove()];
    return { title: `set ${name} before target ${target.name} is made`, edits };
  }

  appendProperty(key: string, ...values: string[]): Edit | undefined {
    const { place } = this.situation.source.properties.get(key) ?? {};
    const append = (name: string): Statement[] => [
      ["set_property", "TARGET", name, "APPEND", "PROPERTY", key, ...values],
    ];
    return this.statements(append, place);
  }

  unskip(tool: Tool, path: string): Amendment {
    const { source } = this.situation;
    const property = skipProperty(this.situation, tool, path);
    const properties = [...(source.directory.sourceProperties.get(path) ?? [])];
    const key = properties.find(([, each]) => each === property)?.[0] ?? "";
    const title = `take ${key} off ${this.shown(path)}`;
    const site = this.directSite(property?.place);
    const args = site?.command.args ?? [];
    const end = args.findIndex((arg) => arg.text.startsWith("PROPERT"));
    const files = args.slice(args[0]?.text === "SOURCE" ? 1 : 0, end);
    const own = files.find((arg) =>
      [this.path(path), this.path(path, true)].includes(argument(arg.text)),
    );
    if (site && own && args.length === end + 3) {
      return { title, edits: [files.length === 1 ? site.remove() : site.removeArgument(own)] };
    }
    const reset: Statement = [
      "set_source_files_properties",
      this.path(path),
      "PROPERTIES",
      key,
      "OFF",
    ];
    const edit = this.statements(() => [reset], property?.place);
    const lifted = (edited: CMakeTarget): boolean =>
      tool === "rcc" || !edited.autogen?.[tool]?.skipped[path];
    return {
      title,
      edits: [
        property && edit && this.works(["unskip", property.place], [edit], lifted)
          ? edit
          : undefined,
      ],
    };
  }

  newPolicy(id: string): Amendment {
    const { source, reader } = this.situation;
    const { file } = source.call.outermost;
    const old = [...(reader.text(file) ?? "").matchAll(new RegExp(`\\b${id}\\s+OLD\\b`, "g"))].at(
      -1,
    );
    const site = old && this.site({ file, start: old.index, end: old.index });
    const value = site?.keyword("OLD");
    const home = this.site(source.call.outermost);
    const edit =
      site && value
        ? site.replace(value, "NEW")
        : home?.addBefore(["cmake_policy", "SET", id, "NEW"]);
    return { title: `set policy ${id} to NEW`, edits: [edit] };
  }

  define(text: string): Edit | undefined {
    const definition = argument(escaped(text));
    return this.statements((name) => [["target_compile_definitions", name, "PRIVATE", definition]]);
  }

  private findQt(tool: Tool): Amendment {
    const { source, target } = this.situation;
    const qt = `Qt${target.qt?.version.major ?? 6}`;
    const find: Statement = [
      "find_package",
      qt,
      "REQUIRED",
      "COMPONENTS",
      tool === "uic" ? "Widgets" : "Core",
    ];
    return {
      title: `find ${qt} in the folder of target ${target.name}`,
      edits: [this.site(source.call.outermost)?.addBefore(find)],
    };
  }

  private findsOutputsIn({ output }: ToolStep): boolean {
    return this.situation.target.compiler.includeDirs.some((directory) =>
      isInside(directory, output),
    );
  }
}
