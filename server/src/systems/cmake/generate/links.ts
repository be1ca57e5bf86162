/** The project's own code that a target links. */
import type { Link, TargetKind } from "../../../model/project";
import type { ConfiguredTarget, Item } from "../configured";
import { OBJECTS } from "./evaluate";
import type { Graph } from "./graph";
import { hasHole } from "./items";

const ARCHIVES = ["static", "shared", "module", "executable"];
const CODE_LISTS = ["SOURCES", "LINK_LIBRARIES", "INTERFACE_SOURCES", "INTERFACE_LINK_LIBRARIES"];

export function isBuilt(target: ConfiguredTarget): boolean {
  return !target.imported && target.kind !== "custom";
}

/** The targets whose objects go straight into this target. */
function absorbed(target: ConfiguredTarget, graph: Graph): Item[] {
  const named = [...graph.effective(target, "SOURCES"), ...graph.closure(target, true).others]
    .filter((item) => item.text.startsWith(OBJECTS))
    .map((item) => ({ ...item, text: item.text.slice(OBJECTS.length) }));
  const direct = target.kind === "object" ? [] : graph.own(target, "LINK_LIBRARIES", target, true);
  return [...named, ...direct.filter((item) => graph.target(item.text)?.kind === "object")];
}

/** `$<TARGET_OBJECTS:…>` also takes the objects of a library or a program. */
function sharesObjects({ kind, properties }: ConfiguredTarget): boolean {
  const names = (list: string): boolean =>
    properties.get(list)?.items.some(({ text }) => text.includes("TARGET_OBJECTS:")) ?? false;
  return kind === "object" || CODE_LISTS.some(names);
}

export class Linker {
  private readonly objects = new Map<ConfiguredTarget, Item[]>();
  private readonly objectsAreShared: boolean;

  constructor(private readonly graph: Graph) {
    const targets = [...graph.configured.targets.values()];
    this.objectsAreShared = targets.some(sharesObjects);
  }

  linksOf(head: ConfiguredTarget, sourcesComplete: boolean): { links: Link[]; complete: boolean } {
    const { reached, others } = this.graph.closure(head, true);
    const links = new Map<ConfiguredTarget, Link>();
    for (const { target, certain, through } of reached) {
      const link = { target: target.name, certain, code: target.kind !== "object" };
      if (isBuilt(target)) links.set(target, { ...link, place: through.origin });
    }
    let complete = !others.some(hasHole) && (sourcesComplete || !this.objectsAreShared);
    const holders = this.objectsAreShared ? [...links.keys(), head] : [];
    for (const holder of holders.filter((each) => each === head || ARCHIVES.includes(each.kind))) {
      const outer = links.get(holder);
      for (const item of this.objectsOf(holder)) {
        const target = this.graph.target(item.text);
        complete &&= target !== undefined;
        if (!target || !isBuilt(target) || target === head) continue;
        links.set(target, {
          target: target.name,
          certain: item.certain && (outer?.certain ?? true),
          code: true,
          place: outer ? outer.place : item.origin,
          inside: outer && (holder.kind as TargetKind),
        });
      }
    }
    return { links: [...links.values()], complete };
  }

  private objectsOf(target: ConfiguredTarget): Item[] {
    const objects = this.objects.get(target) ?? absorbed(target, this.graph);
    this.objects.set(target, objects);
    return objects;
  }
}
