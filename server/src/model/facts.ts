import type { Span } from "./place";

/** Something in a file, under the `#if` branch with this index. Branch 0 is the file itself. */
export interface Guarded extends Span {
  branch: number;
}

/** One arm of an `#if`. Its span runs from its own directive up to the next arm's or `#endif`. */
export interface Branch extends Span {
  /** -1 for the file itself. */
  parent: number;
  /** The index of the first arm of the same `#if`. */
  chain: number;
}

/** The span is the directive's, from `#` to the end of its last line, without the line end. */
export interface Include extends Guarded {
  kind: "include";
  /** Without its quotes, as written. For `#include MACRO`, the macro. */
  name: string;
  form: "quotes" | "angles" | "macro";
  /** With its quotes. */
  nameSpan: Span;
  /** What it stands in. `extern "C"` blocks do not count. */
  scope: "file" | "namespace" | "other";
}

export interface MacroDefinition extends Guarded {
  kind: "define";
  name: string;
  parameters?: string[];
  /** Without comments and line continuations. */
  body: string;
}

export type Directive =
  | Include
  | MacroDefinition
  | (Guarded & { kind: "undef"; name: string })
  | (Guarded & { kind: "once" })
  /** `#ifdef X` has the condition `defined(X)`, and `#else` has `1`. `opens` is the new branch. */
  | (Guarded & { kind: "if" | "elif"; condition: string; opens: number })
  | (Guarded & { kind: "endif" });

/**
 * A Qt macro, or a name that may be a project's macro, where a declaration could start in a class
 * or a namespace. The span is the name's.
 */
export interface MacroUse extends Guarded {
  name: string;
  /** The text between its parentheses. */
  arguments?: Span & { text: string };
  /** The index of the class or namespace that it stands in directly; absent at file scope. */
  scope?: number;
}

/** Where `#if` chooses between class heads, the class has the bases of all, each in its branch. */
export interface Base extends Guarded {
  /** As written, without template arguments. */
  name: string;
  virtual: boolean;
}

/** A class or namespace with a body. The span runs from its keyword to past its closing brace. */
export interface Scope extends Guarded {
  kind: "class" | "namespace";
  /** Empty where it is anonymous. */
  name: string;
  qualifiedName: string;
  nameSpan: Span;
  /** The offset of the opening brace. */
  bodyStart: number;
  /** False in a half-typed file, where the closing brace is missing. */
  closed: boolean;
  /** The index of the enclosing scope. */
  parent?: number;
  inFunction: boolean;
  template: boolean;
  bases: Base[];
  /** Whether a `signals` or `slots` label stands directly in it, in any spelling. */
  qtSections: boolean;
}

/** A function with a body, defined under a qualified name. The span is that of its own name. */
export interface Definition extends Guarded {
  /** As written: `ui::Counter` in `void ui::Counter::reset() {}`. */
  owner: string;
  name: string;
  /** The index of the namespace that it stands in. */
  scope?: number;
}

/** What the lexical pass finds in one C++ file. It is independent of any project. */
export interface Facts {
  branches: Branch[];
  directives: Directive[];
  /** The includes among the directives. */
  includes: Include[];
  /** The macro of an include guard around the whole file. */
  guard?: string;
  macroUses: MacroUse[];
  scopes: Scope[];
  definitions: Definition[];
  /** The qualified names of classes that are declared without a body. */
  forwardClasses: string[];
}

/** The macros that make moc write a meta object. */
export const META_MACROS: ReadonlySet<string> = new Set([
  "Q_OBJECT",
  "Q_GADGET",
  "Q_GADGET_EXPORT",
  "Q_NAMESPACE",
  "Q_NAMESPACE_EXPORT",
]);
