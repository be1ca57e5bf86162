import type * as Saxes from "saxes";
import { LIMITS } from "../model/limits";
import type { Span } from "../model/place";

/** The span is the value's, without its quotes. */
export interface XmlAttribute extends Span {
  value: string;
}

/** The span runs from `<` to past the end tag. */
export interface XmlElement extends Span {
  name: string;
  attributes: Map<string, XmlAttribute>;
  children: XmlElement[];
  /** Its own text, with references resolved. */
  text: string;
  /** Between the tags. For `<a/>` it is empty, and at the element's end. */
  content: Span;
  selfClosing: boolean;
}

export type XmlDocument =
  { root: XmlElement; error?: undefined } | { root?: undefined; error: Span & { message: string } };

/** Reads only the five predefined entities and character references: none is fetched or expanded. */
export function parseXml(text: string): XmlDocument {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most projects have no XML to read
  const { SaxesParser } = require("saxes") as typeof Saxes;
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  let attributes = new Map<string, XmlAttribute>();
  const addText = (more: string): void => {
    const element = open.at(-1);
    if (element) element.text += more;
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("attribute", ({ name, value }) => {
    const end = parser.position - 1;
    attributes.set(name, { value, start: text.lastIndexOf(text.charAt(end), end - 1) + 1, end });
  });
  parser.on("opentag", ({ name, isSelfClosing }) => {
    if (open.length >= LIMITS.nesting) {
      throw new Error(`elements are nested deeper than the limit of ${LIMITS.nesting}`);
    }
    const end = parser.position;
    const element: XmlElement = {
      name,
      attributes,
      children: [],
      text: "",
      start: text.lastIndexOf("<", end - 1),
      end,
      content: { start: end, end },
      selfClosing: isSelfClosing,
    };
    attributes = new Map();
    open.at(-1)?.children.push(element);
    root ??= element;
    open.push(element);
  });
  parser.on("closetag", () => {
    const element = open.pop();
    if (!element || element.selfClosing) return;
    element.end = parser.position;
    element.content.end = text.lastIndexOf("<", element.end - 1);
  });
  try {
    parser.write(text).close();
    if (!root) throw new Error("there is no root element");
    return { root };
  } catch (error) {
    const end = Math.min(parser.position || text.length, text.length);
    const message = (error as Error).message.replace(/^\d+:\d+: /, "").replace(/\.$/, "");
    return { error: { start: Math.max(0, end - 1), end, message } };
  }
}

export function escapeXml(text: string): string {
  return text
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll('"', "&quot;");
}
