import type { Doubt } from "../../../model/project";
import type { Guard } from "./guards";
import type { Binding } from "./value";

/** Goes on when a folder ends. Older bindings are kept, so that no folder needs a copy of its own. */
interface Clock {
  now: number;
}

interface Slot {
  binding: Binding | undefined;
  since: number;
  older: Slot | undefined;
}

/** The variables of a folder, a function call or a block. */
export class Scope {
  private readonly slots = new Map<string, Slot>();
  /** Set once code that we could not read has run here, which may have defined these variables, or any. */
  unread: { guard: Guard; doubt: Doubt; names?: RegExp } | undefined;

  /** `entry` is the condition under which the scope exists. */
  constructor(
    private readonly clock: Clock,
    readonly entry: Guard,
    readonly parent?: Scope,
  ) {
    this.unread = parent?.unread;
  }

  get(name: string, time = Infinity): Binding | undefined {
    let slot = this.slots.get(name);
    while (slot && slot.since > time) slot = slot.older;
    return slot ? slot.binding : this.parent?.get(name, time);
  }

  /** Those that were set in this very scope. */
  names(): string[] {
    return [...this.slots.keys()];
  }

  /** The binding, where it may be changed in place. */
  own(name: string): Binding | undefined {
    const slot = this.slots.get(name);
    return slot?.since === this.clock.now ? slot.binding : undefined;
  }

  put(name: string, binding: Binding | undefined): void {
    const slot = this.slots.get(name);
    if (slot?.since === this.clock.now) slot.binding = binding;
    else this.slots.set(name, { binding, since: this.clock.now, older: slot });
  }

  /** Keeps this scope's view of a variable that is about to change in its parent. */
  detach(name: string): void {
    if (this.slots.has(name)) return;
    const binding = this.get(name);
    this.put(name, binding && { ...binding, elements: binding.elements.slice() });
  }
}
