import { indentAt, lineStart } from "../../../files/lines";
import { escapeXml, type XmlElement } from "../../../files/xml";
import type { Edit } from "../../../model/finding";
import type { Span } from "../../../model/place";

/** An element to write. */
export interface Node {
  name: string;
  attributes?: Record<string, string>;
  text?: string;
  children?: Node[];
}

type Change = Span & { text: string };

/** Collects changes to one XML file, laid out as the file is. */
export class Draft {
  private readonly changes: Change[] = [];
  private readonly appended = new Map<XmlElement, Node[]>();
  private readonly names = new Map<XmlElement, string>();
  private readonly unit: string;
  /** Visual Studio 2005 and 2008 give each attribute a line. */
  private readonly attributeLines: boolean;
  private readonly onlyAscii: boolean;
  private readonly apostrophe: string;

  constructor(
    readonly file: string,
    private readonly text: string,
    readonly root: XmlElement,
  ) {
    this.unit = indentAt(text, root.children[0]?.start ?? 0) || "  ";
    this.attributeLines = /<File[\r\n]/.test(text);
    this.onlyAscii = /^<\?xml[^>]*encoding\s*=\s*["'](?!utf)/i.test(text);
    this.apostrophe = text.includes("&apos;") ? "&apos;" : "'";
  }

  setText(span: Span, text: string): void {
    const quote = this.text.charAt(span.start - 1);
    const escaped = this.escape(text, quote !== ">");
    this.change(span, quote === "'" ? escaped.replaceAll("'", "&apos;") : escaped);
  }

  setAttribute(element: XmlElement, name: string, value: string): void {
    const known = element.attributes.get(name);
    if (known) return this.setText(known, value);
    const last = [...element.attributes.values()].at(-1);
    const end = last ? last.end + 1 : element.start + 1 + element.name.length;
    const gap = this.attributeLines ? `\n${indentAt(this.text, element.start)}${this.unit}` : " ";
    this.change({ start: end, end }, `${gap}${name}="${this.escape(value, true)}"`);
  }

  rename(element: XmlElement, name: string): void {
    this.names.set(element, name);
    const starts = [element.start + 1, ...(element.selfClosing ? [] : [element.content.end + 2])];
    for (const start of starts) this.change({ start, end: start + element.name.length }, name);
  }

  append(parent: XmlElement, ...nodes: Node[]): void {
    if (nodes.length > 0)
      this.appended.set(parent, [...(this.appended.get(parent) ?? []), ...nodes]);
  }

  after(element: XmlElement, node: Node): void {
    const indent = indentAt(this.text, element.start);
    this.change(
      { start: element.end, end: element.end },
      `\n${indent}${this.render(node, indent)}`,
    );
  }

  replace(element: XmlElement, node: Node): void {
    this.change(element, this.render(node, indentAt(this.text, element.start)));
  }

  remove(element: XmlElement): void {
    const line = lineStart(this.text, element.start);
    const alone = line > 0 && this.text.slice(line, element.start).trim() === "";
    const start = alone ? line - (this.text.startsWith("\r\n", line - 2) ? 2 : 1) : element.start;
    this.change({ start, end: element.end }, "");
  }

  /** In order, with those that touch joined. */
  edits(): Edit[] {
    const changes = [
      ...this.changes,
      ...[...this.appended].map(([parent, nodes]) => this.appending(parent, nodes)),
    ];
    const edits: Edit[] = [];
    for (const { start, end, text } of changes.sort((a, b) => a.start - b.start || a.end - b.end)) {
      const last = edits.at(-1);
      if (last && last.end >= start)
        Object.assign(last, { end: Math.max(last.end, end), text: last.text + text });
      else edits.push({ file: this.file, start, end, text });
    }
    return edits;
  }

  private change({ start, end }: Span, text: string): void {
    this.changes.push({ start, end, text });
  }

  private appending(parent: XmlElement, nodes: Node[]): Change {
    const outer = indentAt(this.text, parent.start);
    const last = parent.children.at(-1);
    const ownLine = last && lineStart(this.text, last.start) > parent.start;
    const indent = ownLine ? indentAt(this.text, last.start) : outer + this.unit;
    const lines = nodes.map((node) => `\n${indent}${this.render(node, indent)}`).join("");
    if (parent.selfClosing) {
      const head = this.text.slice(parent.start, parent.end - 2).trimEnd();
      const gap = /[\r\n]/.test(head) ? `\n${indent}` : "";
      const text = `${gap}>${lines}\n${outer}</${this.names.get(parent) ?? parent.name}>`;
      return { start: parent.start + head.length, end: parent.end, text };
    }
    const content = this.text.slice(parent.content.start, parent.content.end);
    const used = content.trimEnd().length;
    const end = parent.content.start + used;
    return {
      start: end,
      end,
      text: lines + (/[\r\n]/.test(content.slice(used)) ? "" : `\n${outer}`),
    };
  }

  private escape(text: string, inAttribute: boolean): string {
    const reference = (character: string): string =>
      `&#x${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(2, "0")};`;
    const escaped = inAttribute
      ? escapeXml(text)
          .replace(/[\r\n\t]/g, reference)
          .replaceAll("'", this.apostrophe)
      : escapeXml(text).replaceAll("&quot;", '"');
    // A code page may lack the character.
    return this.onlyAscii ? escaped.replace(/\P{ASCII}/gu, reference) : escaped;
  }

  private render({ name, attributes = {}, text, children = [] }: Node, indent: string): string {
    const inner = `\n${indent}${this.unit}`;
    const gap = this.attributeLines ? inner : " ";
    const pairs = Object.entries(attributes).map(
      ([key, value]) => `${gap}${key}="${this.escape(value, true)}"`,
    );
    const head = `<${name}${pairs.join("")}`;
    if (text !== undefined) return `${head}>${this.escape(text, false)}</${name}>`;
    if (children.length === 0) {
      return `${head}${this.attributeLines ? `\n${indent}` : this.root.name === "Project" ? " " : ""}/>`;
    }
    const body = children.map((child) => inner + this.render(child, indent + this.unit)).join("");
    return `${head}${this.attributeLines ? inner : ""}>${body}\n${indent}</${name}>`;
  }
}
