/** The targets of one configuration: their evaluated properties, links and usage requirements. */
import { TARGET_TYPES } from "../configured";
import { LIMITS } from "../../../model/limits";
import type { Configured, ConfiguredTarget, Item } from "../configured";
import { evaluate } from "./evaluate";

/** A target that another one links, directly or not. */
interface Reached {
  target: ConfiguredTarget;
  certain: boolean;
  /** The linking target's own item that leads to it. */
  through: Item;
}

interface Closure {
  reached: Reached[];
  /** The linked items that name no target: files, flags, packages and unknown values. */
  others: Item[];
}

/** The properties that a target also takes from the interfaces of what it links. */
const TRANSITIVE = new Set([
  "AUTOMOC_MACRO_NAMES",
  "AUTOUIC_OPTIONS",
  "COMPILE_DEFINITIONS",
  "COMPILE_OPTIONS",
  "INCLUDE_DIRECTORIES",
  "PRECOMPILE_HEADERS",
  "SOURCES",
  "SYSTEM_INCLUDE_DIRECTORIES",
]);

const DEPENDS_ON_HEAD = /\$<(?:TARGET_PROPERTY|GENEX_EVAL)/;

export class Graph {
  private readonly values = new Map<Item[], [Item[]?, Item[]?]>();
  private readonly closures = new Map<ConfiguredTarget, [Closure?, Closure?]>();
  private readonly asked = new Map<string, Item[] | undefined>();
  private depth = 0;

  constructor(
    readonly configured: Configured,
    readonly configuration: string,
  ) {}

  target(name: string): ConfiguredTarget | undefined {
    return this.configured.targets.get(this.configured.aliases.get(name) ?? name);
  }

  evaluate(items: Item[] | undefined, head: ConfiguredTarget, linking = false): Item[] {
    if (!items) return [];
    const known = this.values.get(items) ?? [];
    const result =
      known[Number(linking)] ??
      evaluate(items, {
        configuration: this.configuration,
        head,
        linking,
        target: (name) => this.target(name),
        property: (target, name) => this.property(target, name),
      });
    if (!known[Number(linking)] && !items.some((item) => DEPENDS_ON_HEAD.test(item.text))) {
      known[Number(linking)] = result;
      this.values.set(items, known);
    }
    return result;
  }

  own(target: ConfiguredTarget, name: string, head = target, linking = false): Item[] {
    return this.evaluate(target.properties.get(name)?.items, head, linking);
  }

  /** What the interfaces of the linked targets add to a property, in link order. */
  inherited(head: ConfiguredTarget, name: string, from = this.closure(head).reached): Item[] {
    const key = `INTERFACE_${name}`;
    const items: Item[] = [];
    for (const { target, certain } of from) {
      for (const item of this.own(target, key, head)) {
        items.push(certain ? item : { ...item, certain });
      }
    }
    return items;
  }

  effective(target: ConfiguredTarget, name: string): Item[] {
    return [...this.own(target, name), ...this.inherited(target, name)];
  }

  /** The targets whose usage requirements arrive or, with `linking`, whose code does. */
  closure(head: ConfiguredTarget, linking = false): Closure {
    const known = this.closures.get(head) ?? [];
    this.closures.set(head, known);
    const index = Number(linking);
    if (!known[index]) {
      // A link item may ask for a property that is itself taken from the links.
      known[index] = { reached: [], others: [] };
      known[index] = this.walk(head, this.own(head, "LINK_LIBRARIES", head, linking), linking);
    }
    return known[index];
  }

  private walk(head: ConfiguredTarget, roots: Item[], linking: boolean): Closure {
    const reached = new Map<ConfiguredTarget, Reached>();
    const others: Item[] = [];
    const pending = roots.map((item) => ({ item, through: item, sure: true })).reverse();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { item, through } = next;
      const target = this.target(item.text);
      if (!target) others.push(item);
      if (!target || target === head) continue;
      const certain = next.sure && item.certain && (target.certain || !head.certain);
      const before = reached.get(target);
      if (before && (before.certain || !certain)) continue;
      reached.set(target, { target, certain, through });
      const links = this.own(target, "INTERFACE_LINK_LIBRARIES", head, linking);
      const all = linking ? [...links, ...this.own(target, "LINK_LIBRARIES", target, true)] : links;
      for (const link of all.toReversed()) pending.push({ item: link, through, sure: certain });
    }
    return { reached: [...reached.values()], others };
  }

  private property(target: ConfiguredTarget, name: string): Item[] | undefined {
    const key = `${target.name} ${name}`;
    if (this.asked.has(key) || this.depth > LIMITS.nesting) return this.asked.get(key);
    this.asked.set(key, undefined);
    this.depth++;
    const items = this.readProperty(target, name);
    this.depth--;
    this.asked.set(key, items);
    return items;
  }

  private readProperty(target: ConfiguredTarget, name: string): Item[] {
    const builtIn = new Map([
      ["NAME", target.name],
      ["TYPE", TARGET_TYPES[target.kind]],
      ["SOURCE_DIR", target.directory.sourceDir],
      ["BINARY_DIR", target.directory.buildDir],
    ]).get(name);
    if (builtIn) return [{ text: builtIn, certain: true }];
    if (name === "COMPILE_DEFINITIONS") {
      const shared = this.evaluate(target.directory.properties.get(name)?.items, target);
      return [...shared, ...this.effective(target, name)];
    }
    if (TRANSITIVE.has(name)) return this.effective(target, name);
    const plain = name.replace(/^INTERFACE_/, "");
    if (!TRANSITIVE.has(plain)) return target.properties.get(name)?.items ?? [];
    const { reached } = this.walk(target, this.own(target, "INTERFACE_LINK_LIBRARIES"), false);
    return [...this.own(target, name), ...this.inherited(target, plain, reached)];
  }
}
