import type { Reader } from "../../files/reader";
import type { Qt } from "../../model/project";
import { NO, UNKNOWN, YES, type Truth } from "../../model/truth";
import { matchesWhole } from "./language/patterns";

/** What qmake adds to a target for one word of `QT`. */
export interface QtModule {
  name: string;
  depends: string[];
  defines: string[];
  includeDirs: string[];
}

type Settings = ReadonlyMap<string, string[]>;

/** For where Qt is not installed. Any other module needs `core` alone, as far as we know. */
const USUAL_DEPENDENCIES: [RegExp, string[]][] = [
  [/^core$/, []],
  [/^widgets$/, ["gui"]],
  [/widgets$|^(?:printsupport|uitools|designer|help|charts|axcontainer|axserver)$/, ["widgets"]],
  [/^quick/, ["gui"]],
  [/^(?:network|sql|xml|gui|dbus|testlib|concurrent|qml|serialport|core5compat)$/, ["core"]],
];
const ONLY_IN: Record<number, RegExp> = {
  5: /^(?:(?:x11|win|mac|android)extras|script(?:tools)?|webkit(?:widgets)?|xmlpatterns|webengine)$/,
  6: /^(?:core5compat|openglwidgets|svgwidgets|statemachine|webenginequick)$/,
};

/** Qt's module files hold plain assignments, one to a line. */
function readSettings(text: string): Settings {
  const settings = new Map<string, string[]>();
  for (const [, name = "", words = ""] of text.matchAll(/^([\w.]+) *\+?=(.*)$/gm)) {
    settings.set(name, [...(settings.get(name) ?? []), ...(words.match(/\S+/g) ?? [])]);
  }
  return settings;
}

/** The modules of one Qt, read from its `mkspecs` folder when they are asked for. */
export class QtModules {
  private everything?: Settings[];
  private readonly features = new Map<string, Truth>();

  constructor(
    private readonly reader: Reader,
    readonly qt: Qt,
  ) {}

  /** Whether this major version of Qt has no such module at all. */
  lacks(name: string): boolean {
    return ONLY_IN[this.qt.version.major >= 6 ? 5 : 6]?.test(name) ?? false;
  }

  has(name: string): Truth {
    if (this.settings(name) || /^(?:core|gui|widgets)$/.test(name)) return YES;
    return this.lacks(name) || this.settings("core") ? NO : UNKNOWN;
  }

  /** `pattern` is mostly a plain name, but `qtConfig(opengles.)` is in use too. */
  hasFeature(pattern: string): Truth {
    const lists = (kind: string): boolean =>
      this.all().some((settings) =>
        [...settings].some(
          ([key, names]) =>
            key.endsWith(kind) && names.some((name) => matchesWhole(pattern, name) === YES),
        ),
      );
    const found =
      this.features.get(pattern) ??
      (lists(".enabled_features") ? YES : lists(".disabled_features") ? NO : UNKNOWN);
    this.features.set(pattern, found);
    return found;
  }

  /** A variable such as `QT_CONFIG` or `QT.core.name`. Absent where Qt is not installed. */
  variable(name: string): string[] | undefined {
    const all = this.all();
    return all.length === 0 ? undefined : all.flatMap((settings) => settings.get(name) ?? []);
  }

  /** Whether it is known which modules this one needs. */
  understands(name: string): boolean {
    return this.settings(name) !== undefined || USUAL_DEPENDENCIES.some(([it]) => it.test(name));
  }

  /** With all that they need; each before what it needs, as qmake orders them. */
  closure(names: readonly string[]): QtModule[] {
    const ordered: QtModule[] = [];
    const seen = new Set<string>();
    const visit = (name: string): void => {
      if (seen.has(name)) return;
      seen.add(name);
      const module = this.module(name);
      module.depends.toReversed().forEach(visit);
      ordered.unshift(module);
    };
    for (const name of names.toReversed()) visit(name.replace("-", "_"));
    return ordered;
  }

  private module(name: string): QtModule {
    const settings = this.settings(name);
    if (!settings) {
      const base = name.replace(/_private$/, "");
      const depends = USUAL_DEPENDENCIES.find(([it]) => it.test(name))?.[1] ?? ["core"];
      if (base !== name) return { name, depends: [base], defines: [], includeDirs: [] };
      return { name, depends, defines: [`QT_${name.toUpperCase()}_LIB`], includeDirs: [] };
    }
    const values = (key: string): string[] => settings.get(`QT.${name}.${key}`) ?? [];
    const base = this.qt.install?.includeDir ?? "";
    const includeDirs = values("includes").map((path) =>
      path.replace(/^\$\$QT_MODULE_(?:INCLUDE|LIB)_BASE/, () => base),
    );
    return { name, depends: values("depends"), defines: values("DEFINES"), includeDirs };
  }

  private settings(name: string): Settings | undefined {
    const directory = this.qt.install?.mkspecsDir;
    if (!directory || !/^[\w-]+$/.test(name)) return undefined;
    const file = `${directory}/modules/qt_lib_${name.replace("-", "_")}.pri`;
    return this.reader.derive(file, readSettings);
  }

  private all(): Settings[] {
    const directory = this.qt.install?.mkspecsDir;
    if (!directory) return [];
    this.everything ??= [
      "qconfig.pri",
      ...this.reader.list(`${directory}/modules`).map((entry) => `modules/${entry.name}`),
    ]
      .filter((name) => /^qconfig|\/qt_lib_/.test(name))
      .flatMap((name) => this.reader.derive(`${directory}/${name}`, readSettings) ?? []);
    return this.everything;
  }
}
