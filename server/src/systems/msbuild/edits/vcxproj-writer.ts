import { dirname, relative, resolve } from "../../../files/paths";
import type { XmlElement } from "../../../files/xml";
import type { Edit } from "../../../model/finding";
import { attribute, childrenNamed, type Item } from "../formats/evaluation";
import { backslashed, escape, keyOf, unescape } from "../language/values";
import { toolWriting } from "../steps/step";
import type { Draft, Node } from "./draft";
import { Writer, type ItemChange, type PerConfiguration, type Settings } from "./writer";

function conditionFor(configuration: string): string {
  return `'$(Configuration)|$(Platform)'=='${escape(configuration)}'`;
}

function isFor(element: XmlElement, configuration: string): boolean {
  const squeezed = (text: string): string => keyOf(text).replace(/\s/g, "");
  return squeezed(attribute(element, "Condition")) === squeezed(conditionFor(configuration));
}

/** Visual Studio's property pages write each setting for each configuration, and so do we. */
function nodesOf(settings: Iterable<readonly [string, Settings]>): Node[] {
  return [...settings].flatMap(([configuration, one]) =>
    Object.entries(one).map(([name, text]) => ({
      name,
      attributes: { Condition: conditionFor(configuration) },
      text,
    })),
  );
}

export class VcxprojWriter extends Writer {
  private readonly newItems: Node[] = [];

  /** `filters` is the `.vcxproj.filters` file, where there is one. */
  constructor(
    private readonly project: Draft,
    private readonly filters: Draft | undefined,
    private readonly configurations: readonly string[],
  ) {
    super();
  }

  addItem(type: string, path: string, settings: PerConfiguration<Settings>, like?: Item): void {
    const attributes = { Include: escape(backslashed(relative(dirname(this.project.file), path))) };
    const node = { name: type, attributes, children: nodesOf(settings) };
    const plain = childrenNamed(this.project.root, "ItemGroup").flatMap((group) =>
      group.attributes.size > 0 ? [] : group.children,
    );
    const neighbour =
      plain.find((one) => one === like?.element) ??
      plain.findLast(({ name }) => name === type) ??
      plain.at(-1);
    if (neighbour) this.project.after(neighbour, node);
    else this.newItems.push(node);

    if (!this.filters) return;
    const entries = this.filterEntries();
    const beside = entries.filter(
      (entry) => keyOf(dirname(this.pathOf(entry))) === keyOf(dirname(path)),
    );
    const generated = toolWriting(path) !== undefined;
    const alike = beside.filter(
      (entry) => (toolWriting(this.pathOf(entry)) !== undefined) === generated,
    );
    const model = alike.findLast(({ name }) => name === type) ?? alike.at(-1);
    const folders = childrenNamed(this.filters.root, "ItemGroup", "Filter").map((one) =>
      attribute(one, "Include"),
    );
    const text =
      model?.children[0]?.text ?? (generated && folders.find((name) => /generated/i.test(name)));
    const entry = { name: type, attributes, children: text ? [{ name: "Filter", text }] : [] };
    const anchor = model ?? entries.at(-1);
    if (anchor) this.filters.after(anchor, entry);
    else this.filters.append(this.filters.root, { name: "ItemGroup", children: [entry] });
  }

  removeStep(item: Item): void {
    const { element } = item;
    this.project.replace(element, {
      name: "ClInclude",
      attributes: { Include: attribute(element, "Include") },
    });
    for (const entry of this.entriesOf(item)) this.filters?.rename(entry, "ClInclude");
  }

  removeItem(item: Item): void {
    this.project.remove(item.element);
    for (const entry of this.entriesOf(item)) this.filters?.remove(entry);
  }

  protected writeChange({ item, settings, type }: ItemChange): void {
    const { element } = item;
    if (type && keyOf(type) !== item.type) {
      this.project.rename(element, type);
      for (const entry of this.entriesOf(item)) this.filters?.rename(entry, type);
    }
    for (const [configuration, wanted] of settings) {
      for (const [name, text] of Object.entries(wanted)) {
        const same = element.children.filter((child) => keyOf(child.name) === keyOf(name));
        const own = same.findLast((child) => isFor(child, configuration));
        const apart = same.every((child) => this.configurations.some((one) => isFor(child, one)));
        if (own && apart && name === "ExcludedFromBuild" && text === "false")
          this.project.remove(own);
        else if (own && (apart || own === same.at(-1)) && !own.selfClosing)
          this.project.setText(own.content, text);
        else this.project.append(element, ...nodesOf([[configuration, { [name]: text }]]));
      }
    }
  }

  protected writeIncludeDirs(folders: PerConfiguration<string[]>): void {
    const name = "AdditionalIncludeDirectories";
    const children = nodesOf(
      [...folders].map(([configuration, own]) => [
        configuration,
        { [name]: [...own.map(escape), `%(${name})`].join(";") },
      ]),
    );
    this.addGroup({ name: "ItemDefinitionGroup", children: [{ name: "ClCompile", children }] });
  }

  protected edits(): Edit[] {
    if (this.newItems.length > 0) this.addGroup({ name: "ItemGroup", children: this.newItems });
    return [...this.project.edits(), ...(this.filters?.edits() ?? [])];
  }

  /** After the item definitions, which it builds on, and before Microsoft's targets. */
  private addGroup(group: Node): void {
    const { root } = this.project;
    const targets = root.children.findIndex((one) =>
      /Microsoft\.Cpp\.targets/i.test(attribute(one, "Project")),
    );
    const anchor =
      root.children.findLast(({ name }) => name === "ItemDefinitionGroup") ??
      root.children[targets - 1];
    if (anchor) this.project.after(anchor, group);
    else this.project.append(root, group);
  }

  private pathOf(entry: XmlElement): string {
    return resolve(dirname(this.project.file), unescape(attribute(entry, "Include")));
  }

  private filterEntries(): XmlElement[] {
    const groups = this.filters ? childrenNamed(this.filters.root, "ItemGroup") : [];
    return groups.flatMap(({ children }) => children).filter(({ name }) => name !== "Filter");
  }

  private entriesOf({ element, path }: Item): XmlElement[] {
    return this.filterEntries().filter(
      (entry) => entry.name === element.name && keyOf(this.pathOf(entry)) === keyOf(path),
    );
  }
}
