import type { LinkerSymbol } from "./symptom";

const META_MEMBERS = new Set([
  "staticMetaObject",
  "metaObject",
  "qt_metacast",
  "qt_metacall",
  "qt_static_metacall",
]);

/** Reads a symbol as any linker prints it, mangled or not. */
export function readSymbol(text: string): LinkerSymbol {
  const name = text.trim();
  const { parts, vtable } = fromItanium(name) ?? fromMicrosoft(name) ?? fromDeclaration(name);
  if (vtable) {
    const owner = parts.join("::");
    return { name: `vtable for ${owner}`, owner, role: "vtable" };
  }
  const member = parts.at(-1);
  if (member === undefined || parts.length < 2) return { name, role: "other" };
  const owner = parts.slice(0, -1).join("::");
  const role = META_MEMBERS.has(member) ? "meta" : "other";
  return { name: `${owner}::${member}`, owner, member, role };
}

interface QualifiedName {
  parts: string[];
  vtable: boolean;
}

/** `_ZTV7Counter`, `_ZNK2ui7Counter10metaObjectEv`; Apple and MinGW put prefixes before it. */
function fromItanium(name: string): QualifiedName | undefined {
  const head = /^(?:__imp_|\.refptr\.)?_?_Z(T[VI])?(?:N[KVR]*)?(?=\d)/.exec(name);
  if (!head) return undefined;
  const parts: string[] = [];
  let rest = name.slice(head[0].length);
  for (let digits; (digits = /^\d+/.exec(rest)?.[0]);) {
    const end = digits.length + Number(digits);
    parts.push(rest.slice(digits.length, end));
    rest = rest.slice(end);
    if (!head[0].includes("N")) break;
  }
  if (/^[CD]\d/.test(rest)) parts.push(`${rest.startsWith("D") ? "~" : ""}${parts.at(-1)}`);
  return { parts: parts.filter((part) => part !== "_GLOBAL__N_1"), vtable: head[1] !== undefined };
}

/** `?metaObject@Counter@ui@@UEBA…`, innermost name first. It is the same in every language of MSVC. */
function fromMicrosoft(name: string): QualifiedName | undefined {
  const match = /(?:^|\()(?:__imp_)?\?(\?_7)?((?:\w+@)+)@/.exec(name);
  if (!match?.[2]) return undefined;
  return { parts: match[2].split("@").slice(0, -1).reverse(), vtable: match[1] !== undefined };
}

function fromDeclaration(name: string): QualifiedName {
  const plain = withoutTemplateArguments(name)
    .replace(/(?:\(anonymous namespace\)|`anonymous namespace'|\{anonymous\})::/g, "")
    .replace(/__declspec\(\w+\)|\[abi:\w+\]/g, "");
  const table = /^(?:vtable|typeinfo|VTT) for (\S+)|^const (\S+)::`vftable'/.exec(plain);
  const declared = plain
    .split("(")[0]
    ?.replaceAll('"', "")
    .trim()
    .split(/[\s*&]/)
    .at(-1);
  return { parts: (table?.[1] ?? table?.[2] ?? declared ?? "").split("::"), vtable: !!table };
}

function withoutTemplateArguments(name: string): string {
  let depth = 0;
  let result = "";
  for (const character of name) {
    if (character === "<") depth++;
    else if (character === ">" && depth > 0) depth--;
    else if (depth === 0) result += character;
  }
  return result;
}
