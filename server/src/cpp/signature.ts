import type { Node } from "web-tree-sitter";
import type { Span } from "../model/place";
import { blank, codeOf } from "./code";
import type { Declaration } from "./declaration";
import { withTree } from "./parser";

export interface Parameter {
  type: string;
  /** As written, without its default. */
  text: string;
  optional: boolean;
}

export interface Signature {
  /** Empty for a constructor. */
  returnType: string;
  parameters: Parameter[];
  /** What a definition has to repeat after the parameters: `const`, `noexcept`, `&`. */
  qualifiers: string[];
}

const QT_MACRO = /\b(?:Q|QT\d?)_[A-Z\d_]+\b(?:\([^()]*\))?/g;
const NOT_OF_THE_TYPE =
  /\b(?:static|virtual|inline|explicit|constexpr)\b|\b[A-Z\d]+_[A-Z\d_]+(?=\s+\w)/g;
const UNNAMED = "moclens_unnamed";
const QUALIFIERS = new Set(["type_qualifier", "ref_qualifier", "noexcept"]);
/** Far above any real declaration. It bounds the time that the parser spends on junk. */
const LONGEST_HEAD = 10_000;

function tidy(code: string): string {
  return code.replace(/\s+/g, " ").trim();
}

/** The identifier at the heart of `*const &name` or `(*name)(int)`. */
function declaredName(declarator: Node | null | undefined): Node | undefined {
  let node = declarator;
  while (node && node.type !== "identifier") {
    if (node.type.startsWith("abstract_")) return undefined;
    node = node.childForFieldName("declarator") ?? node.lastNamedChild;
  }
  return node ?? undefined;
}

function parameterOf(node: Node, code: string): Parameter {
  const equals = node.children.find((child) => child.type === "=");
  const end = equals?.startIndex ?? node.endIndex;
  const text = code.slice(node.startIndex, end).replace(UNNAMED, "");
  const name = declaredName(node.childForFieldName("declarator"));
  const type = name
    ? code.slice(node.startIndex, name.startIndex) + code.slice(name.endIndex, end)
    : text;
  return { type: tidy(type), text: tidy(text), optional: !!equals };
}

/** Parses what follows a function's name. Absent where it is not valid C++ once masked. */
function parseAfterName(masked: string, returnType: string): Signature | undefined {
  if (masked.length > LONGEST_HEAD) return undefined;
  // The grammar lacks two forms of default argument: braces, and one after an unnamed pointer.
  const plain = masked
    .replace(QT_MACRO, blank)
    .replace(/=\s*\{[^{}]*\}/g, "=0")
    .replace(/([*&])\s*=/g, `$1${UNNAMED}=`);
  const code = `struct S { auto f${plain}; };`;
  return withTree(code, (root) => {
    const declarator = root.descendantsOfType("function_declarator")[0];
    const list = declarator?.childForFieldName("parameters");
    if (!declarator || !list || list.hasError) return undefined;
    const parameters = list.namedChildren.map((node) => parameterOf(node, code));
    const trailing = declarator.children.find(({ type }) => type === "trailing_return_type");
    return {
      returnType: trailing ? tidy(trailing.text.slice(2)) : returnType,
      parameters: parameters.filter(({ text }) => text !== "void"),
      qualifiers: declarator.children
        .filter(({ type }) => QUALIFIERS.has(type))
        .map(({ text }) => text),
    };
  });
}

function maskedSlice(text: string, span: Span, noise: readonly Span[]): string {
  let code = codeOf(text.slice(span.start, span.end));
  for (const { start, end } of noise) {
    if (start < span.start || end > span.end) continue;
    code =
      code.slice(0, start - span.start).padEnd(end - span.start) + code.slice(end - span.start);
  }
  return code;
}

/** Runs the parser, so ask only where names do not settle the question. */
export function signatureOf(text: string, declaration: Declaration): Signature | undefined {
  const { start, names, parameters, headEnd, noise } = declaration;
  const [name] = names;
  if (!name || !parameters || headEnd - start > LONGEST_HEAD) return undefined;
  const before = maskedSlice(text, { start, end: name.start }, noise);
  const after = codeOf(text.slice(parameters.start, headEnd)).replace(
    /\bQ_DECL_NO(?:EXCEPT|THROW)\b/,
    "noexcept",
  );
  return parseAfterName(after, tidy(before.replace(NOT_OF_THE_TYPE, "")));
}

/** Equal for types that are spelled alike but for blanks, qualifiers and a `const` on the value. */
export function typeKey(type: string): string {
  const key = type
    .replace(/\b(?:class|struct|enum|typename)\b|(?:\w+\s*)?::/g, "")
    .replace(/^\s*([\w<>, ]*?[\w>])\s*\bconst\b(?=\s*[*&]|\s*$)/, "const $1")
    .replace(/\*\s*const\s*$/, "*");
  return (/[*&]\s*$/.test(key) ? key : key.replace(/^\s*const\b/, "")).replace(/\s+/g, "");
}
