import { isDeepStrictEqual } from "node:util";
import { readFacts } from "../cpp/facts";
import { macroBase, type MacroBase } from "../cpp/macros";
import { preprocess } from "../cpp/preprocess";
import type { View } from "../cpp/view";
import { Cell } from "../files/cell";
import type { Reader } from "../files/reader";
import type { Define, PreprocessorInput, Project, Qt } from "../model/project";
import { NO, UNKNOWN, YES } from "../model/truth";
import { IncludeSearch, isInstalled } from "./include-search";

/** All that decides what a preprocessor sees, besides the files. */
export interface ViewSetting {
  input: PreprocessorInput;
  project: Pick<Project, "sourceDir" | "buildDir" | "platform">;
  qt: Qt | undefined;
  /** For moc: the compiler's definitions, which no installed header supplies if moc lacks them. */
  compilerDefines?: Define[];
}

/** Places shift with each edit of a build file, and change nothing that a preprocessor sees. */
function withoutPlaces({ input, project, qt, compilerDefines }: ViewSetting): ViewSetting {
  const bare = (defines: Define[]): Define[] =>
    defines.map(({ name, value, certain }) => ({ name, value, certain }));
  const { sourceDir, buildDir, platform } = project;
  return {
    input: { ...input, defines: bare(input.defines) },
    project: { sourceDir, buildDir, platform },
    qt,
    compilerDefines: compilerDefines && bare(compilerDefines),
  };
}

function baseOf({ input, project, qt, compilerDefines }: ViewSetting): MacroBase {
  const predefined =
    input.predefines ?? input.forcedIncludes.some((path) => path.endsWith("moc_predefs.h"));
  const findsQt = input.includeDirs.some((path) => /\/QtCore(?:\.framework\/.*)?$/.test(path));
  // Elsewhere the builds pass `WIN32` or the like, and Qt's folders may be unknown to us.
  const lacking = project.platform === "linux" && input.definesComplete ? NO : UNKNOWN;
  const moc =
    compilerDefines &&
    ({
      platform: predefined ? YES : lacking,
      qt:
        findsQt || predefined ? YES : qt?.install && input.includeDirsComplete ? lacking : UNKNOWN,
      lacks: input.definesComplete ? compilerDefines.map((define) => define.name) : [],
    } as const);
  return macroBase(input, project.platform, qt, moc);
}

/** The views of one preprocessor, the compiler's for a target or moc's for a set of arguments. */
export class Views {
  private readonly setting: Cell<ViewSetting>;
  private readonly base: Cell<MacroBase>;
  private readonly search: Cell<IncludeSearch>;
  private readonly views = new Map<string, Cell<View | undefined>>();

  constructor(
    private readonly reader: () => Reader,
    setting: () => ViewSetting,
    outputs: () => readonly string[],
  ) {
    this.setting = new Cell(() => withoutPlaces(setting()), isDeepStrictEqual);
    this.base = new Cell(() => baseOf(this.setting.get()));
    this.search = new Cell(() => {
      const { input, project, qt } = this.setting.get();
      const own = input.includeDirs.filter((path) => !isInstalled(path, project, qt));
      return new IncludeSearch(reader(), own, outputs(), project.platform, (look) =>
        this.search.extend(look),
      );
    });
  }

  /** `before` are files that are read first, besides the forced includes; `own` are the file's definitions. */
  of(
    path: string,
    certain = true,
    before: readonly string[] = [],
    own: readonly Define[] = [],
  ): View | undefined {
    const extras = [...before, ...own.map((one) => `${one.certain} ${one.name}=${one.value}`)];
    const key = extras.length === 0 && certain ? path : [certain, ...extras, path].join("\n");
    let cell = this.views.get(key);
    if (!cell) {
      cell = new Cell(() => this.compute(path, certain, before, own));
      this.views.set(key, cell);
    }
    return cell.get();
  }

  dispose(): void {
    for (const cell of [this.setting, this.base, this.search, ...this.views.values()])
      cell.dispose();
    this.views.clear();
  }

  private compute(
    path: string,
    certain: boolean,
    before: readonly string[],
    own: readonly Define[],
  ): View | undefined {
    const reader = this.reader();
    const search = this.search.get();
    const setting = this.setting.get();
    const { input } = setting;
    const forcedIncludes = [...input.forcedIncludes, ...before];
    const base =
      own.length === 0
        ? this.base.get()
        : baseOf({ ...setting, input: { ...input, defines: [...input.defines, ...own] } });
    return preprocess(
      path,
      { base, forcedIncludes, certainty: certain ? YES : UNKNOWN },
      {
        facts: (file) => reader.derive(file, readFacts),
        resolve: (includer, name, quoted) => search.resolve(includer, name, quoted),
      },
    );
  }
}
