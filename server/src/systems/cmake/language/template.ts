import { LIMITS } from "../../../model/limits";

export interface Reference {
  store: "" | "ENV" | "CACHE";
  name: Template;
}

/** An argument's text, with its escapes evaluated and its `${}` picked out. */
export type Template = (string | Reference)[];

const TOKEN = /\\(?:\r\n|[^])|\$(ENV|CACHE|)\{|\}|\r\n/g;
const ESCAPES: Record<string, string> = {
  "\\t": "\t",
  "\\r": "\r",
  "\\n": "\n",
  "\\;": "\\;",
  "\\\n": "",
  "\\\r\n": "",
  "\r\n": "\n",
  "}": "}",
};

function addText(template: Template, text: string): void {
  const last = template.at(-1);
  if (typeof last === "string") template[template.length - 1] = last + text;
  else if (text) template.push(text);
}

/** Absent where a `${` is never closed. */
export function parseTemplate(text: string): Template | undefined {
  if (!/[\\$\r]/.test(text)) return [text];
  const outer: Template[] = [];
  let template: Template = [];
  let done = 0;
  for (const { 0: token, 1: store, index } of text.matchAll(TOKEN)) {
    addText(template, text.slice(done, index));
    done = index + token.length;
    const enclosing = token === "}" ? outer.pop() : undefined;
    if (enclosing) {
      template = enclosing;
    } else if (store === undefined) {
      addText(template, ESCAPES[token] ?? token.slice(1));
    } else {
      const name: Template = [];
      template.push({ store: store as Reference["store"], name });
      if (outer.push(template) > LIMITS.nesting) return undefined;
      template = name;
    }
  }
  addText(template, text.slice(done));
  return outer.length > 0 ? undefined : template;
}
