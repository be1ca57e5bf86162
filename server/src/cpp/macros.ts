import type { MacroDefinition } from "../model/facts";
import { UNKNOWN_TEXT, type Platform, type PreprocessorInput, type Qt } from "../model/project";
import { and, NO, not, UNKNOWN, YES, type Truth } from "../model/truth";
import { evaluateCondition, type Expansion, type Macros } from "./condition";
import { comesWithQt, predefined, qtVersionMacros } from "./predefined";

export interface MacroState {
  defined: Truth;
  /** Absent where the body is unknown. */
  expansion?: Expansion;
  definition?: MacroDefinition;
  file?: string;
}

/** What holds before a preprocessor reads its first line. Many runs share one. */
export interface MacroBase {
  defines: ReadonlyMap<string, MacroState>;
  complete: boolean;
  platform: Platform;
  qtVersions: ReadonlyMap<string, Expansion>[];
  knows: Knowledge;
  /** The answers of `predefined` so far. */
  builtIns: Map<string, Truth | undefined>;
}

/** A compiler knows both; moc knows what the build hands it. */
export interface Knowledge {
  /** The compiler's predefined macros, by which Qt tells the platform. */
  platform: Truth;
  /** Where Qt's headers are. */
  qt: Truth;
}

export function macroBase(
  input: Pick<PreprocessorInput, "defines" | "definesComplete">,
  platform: Platform,
  qt: Qt | undefined,
  moc?: Knowledge & { lacks: Iterable<string> },
): MacroBase {
  const defines = new Map<string, MacroState>();
  for (const name of moc?.lacks ?? []) defines.set(name, { defined: NO });
  defines.set("Q_MOC_RUN", { defined: moc ? YES : NO, expansion: moc && { body: "1" } });
  for (const { name, value = "1", certain } of input.defines) {
    defines.set(
      name,
      certain ? { defined: YES, expansion: { body: value } } : { defined: UNKNOWN },
    );
  }
  const knows = { platform: moc?.platform ?? YES, qt: moc?.qt ?? YES };
  const qtVersions = qtVersionMacros(qt);
  return {
    defines,
    complete: input.definesComplete,
    platform,
    qtVersions,
    knows,
    builtIns: new Map(),
  };
}

/** `#ifdef` and `#ifndef`, which most conditions are. */
const ONE_NAME = /^!?defined\(\w+\)$/;

/** The macros of one preprocessor run, with unknown as a value. */
export class MacroTable implements Macros {
  private readonly states = new Map<string, MacroState>();
  private qtVersion: ReadonlyMap<string, Expansion> | undefined;
  private versionUsed = false;
  /** Whether a Qt header has been included. */
  hasQt: Truth = NO;
  /** Whether a header that we cannot read has been included; it may define anything. */
  opaque = false;

  constructor(private readonly base: MacroBase) {}

  state(name: string): MacroState | undefined {
    return this.states.get(name) ?? this.base.defines.get(name);
  }

  defined(name: string): Truth {
    const state = this.state(name);
    if (state) return state.defined;
    const unseen = this.opaque || !this.base.complete ? UNKNOWN : NO;
    const { builtIns, platform } = this.base;
    if (!builtIns.has(name)) builtIns.set(name, predefined(name, platform));
    const builtIn = builtIns.get(name);
    if (builtIn !== YES) return builtIn ?? unseen;
    const { knows } = this.base;
    const included = comesWithQt(name) ? and(this.hasQt, knows.qt) : YES;
    if (included !== YES) return included === NO ? unseen : UNKNOWN;
    // Qt takes any system that it does not recognise for a Unix.
    return /^(?:QT_|__cplusplus$|Q_OS_UNIX$)/.test(name) ? YES : knows.platform;
  }

  expansion(name: string): Expansion | undefined {
    const state = this.state(name);
    if (state) return state.defined === YES ? state.expansion : undefined;
    const expansion = this.qtVersion?.get(name);
    if (!expansion || this.defined(name) !== YES) return undefined;
    this.versionUsed = true;
    return expansion;
  }

  define(definition: MacroDefinition, file: string, reached: Truth): void {
    const active = definition.body.includes(UNKNOWN_TEXT) ? and(reached, UNKNOWN) : reached;
    const old = active === YES ? undefined : this.state(definition.name);
    const defined = old?.defined === YES ? YES : active;
    const agrees = active === YES || old?.expansion?.body === definition.body;
    const expansion = agrees ? definition : undefined;
    this.states.set(definition.name, { defined, expansion, definition, file });
  }

  undefine(name: string, active: Truth): void {
    const defined = active === YES ? NO : and(this.defined(name), UNKNOWN);
    this.states.set(name, defined === NO ? { defined } : { ...this.state(name), defined });
  }

  evaluate(condition: string): Truth {
    if (ONE_NAME.test(condition)) {
      const defined = this.defined(condition.slice(condition.indexOf("(") + 1, -1));
      return condition.startsWith("!") ? not(defined) : defined;
    }
    let result: Truth | undefined;
    this.versionUsed = false;
    for (const version of this.base.qtVersions) {
      this.qtVersion = version;
      const value = evaluateCondition(condition, this);
      if (!this.versionUsed) return value;
      result = result === undefined || result === value ? value : UNKNOWN;
    }
    return result ?? UNKNOWN;
  }
}
