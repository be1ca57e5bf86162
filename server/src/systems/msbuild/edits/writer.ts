import type { XmlElement } from "../../../files/xml";
import type { Edit } from "../../../model/finding";
import type { Item } from "../formats/evaluation";

/** An item's settings before expansion, by the names that the format gives them. */
export type Settings = Record<string, string>;

/** By the name of the configuration. */
export type PerConfiguration<T> = ReadonlyMap<string, T>;

export const EXCLUDED: Settings = { ExcludedFromBuild: "true" };
export const INCLUDED: Settings = { ExcludedFromBuild: "false" };

export interface ItemChange {
  item: Item;
  settings: Map<string, Settings>;
  type?: string;
}

/** Collects the changes that a fix makes. Each project format turns them into edits. */
export abstract class Writer {
  private readonly changes = new Map<XmlElement, ItemChange>();
  private readonly includeDirs = new Map<string, string[]>();

  /** Gives the item these settings in one configuration, and the type where one is named. */
  set(item: Item, configuration: string, settings: Settings, type?: string): void {
    const change = this.changes.get(item.element) ?? {
      item,
      settings: new Map<string, Settings>(),
    };
    change.settings.set(configuration, { ...change.settings.get(configuration), ...settings });
    this.changes.set(item.element, { type, ...change });
  }

  addIncludeDir(configuration: string, folder: string): void {
    const folders = this.includeDirs.get(configuration) ?? [];
    if (!folders.includes(folder)) this.includeDirs.set(configuration, [...folders, folder]);
  }

  /** To be called once. */
  finish(): Edit[] {
    for (const change of this.changes.values()) this.writeChange(change);
    if (this.includeDirs.size > 0) this.writeIncludeDirs(this.includeDirs);
    return this.edits();
  }

  /** `like` is an item after which the new one goes. */
  abstract addItem(
    type: string,
    path: string,
    settings: PerConfiguration<Settings>,
    like?: Item,
  ): void;
  /** Turns a step's item back into a plain header. */
  abstract removeStep(item: Item): void;
  abstract removeItem(item: Item): void;
  protected abstract writeChange(change: ItemChange): void;
  protected abstract writeIncludeDirs(folders: PerConfiguration<string[]>): void;
  protected abstract edits(): Edit[];
}
