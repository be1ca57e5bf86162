import type { Doubt } from "../../../model/project";

/**
 * A condition over unknown facts, as a node of a binary decision diagram. Equal conditions are the
 * same number, so two `if()`s that ask the same thing are known to agree.
 */
export type Guard = number;

export const NEVER: Guard = 0;
export const ALWAYS: Guard = 1;

interface Node {
  /** Newer facts have higher numbers and sit nearer the root, which makes adding one cheap. */
  fact: number;
  no: Guard;
  yes: Guard;
  /** The number of ways through it, which bounds what combining it with another costs. */
  ways: number;
  opposite?: Guard;
}

const LEAF: Node = { fact: -1, no: NEVER, yes: NEVER, ways: 1 };
const PAIR = 2 ** 26;
const MOST_WAYS = 512;
/** With this many nodes, far more than most projects make, only simple guards are kept. */
const CROWDED = 50_000;
const MOST_WAYS_IF_CROWDED = 16;

export class Guards {
  private readonly nodes: Node[] = [LEAF, LEAF];
  private readonly facts: { doubt: Doubt; nodes: Map<number, Guard> }[] = [];
  private readonly conjunctions = new Map<number, Guard>();
  private readonly standIns = new Map<Guard, Guard>();
  private readonly meetings = new Map<number, boolean>();

  /** `spend` is told of each piece of new work, and may throw to end it. */
  constructor(private readonly spend: () => void) {}

  /** A new fact that may or may not hold. */
  unknown(doubt: Doubt): Guard {
    return this.node(this.facts.push({ doubt, nodes: new Map() }) - 1, NEVER, ALWAYS);
  }

  not(guard: Guard): Guard {
    if (guard <= ALWAYS) return ALWAYS - guard;
    const node = this.at(guard);
    return (node.opposite ??= this.node(node.fact, this.not(node.no), this.not(node.yes)));
  }

  and(left: Guard, right: Guard): Guard {
    if (left === ALWAYS || left === right) return right;
    if (right === ALWAYS) return left;
    if (left === NEVER || right === NEVER) return NEVER;
    const key = Math.min(left, right) * PAIR + Math.max(left, right);
    let result = this.conjunctions.get(key);
    if (result === undefined) {
      this.spend();
      const a = this.at(left);
      const b = this.at(right);
      const fact = Math.max(a.fact, b.fact);
      const no = this.and(a.fact === fact ? a.no : left, b.fact === fact ? b.no : right);
      const yes = this.and(a.fact === fact ? a.yes : left, b.fact === fact ? b.yes : right);
      result = this.node(fact, no, yes);
      this.conjunctions.set(key, result);
    }
    return result;
  }

  or(left: Guard, right: Guard): Guard {
    return this.not(this.and(this.not(left), this.not(right)));
  }

  without(left: Guard, right: Guard): Guard {
    return this.and(left, this.not(right));
  }

  choose(condition: Guard, then: Guard, otherwise: Guard): Guard {
    if (then === otherwise) return then;
    return this.or(this.and(condition, then), this.without(otherwise, condition));
  }

  /**
   * The guard, or a new fact in its place where it has grown too intricate. Loops over unknown
   * results would else make guards grow exponentially. A new fact only makes us less sure.
   */
  tamed(guard: Guard): Guard {
    const { ways, fact } = this.at(guard);
    const most = this.nodes.length > CROWDED ? MOST_WAYS_IF_CROWDED : MOST_WAYS;
    const doubt = ways > most ? this.facts[fact]?.doubt : undefined;
    if (!doubt) return guard;
    let standIn = this.standIns.get(guard);
    if (standIn === undefined) {
      standIn = this.unknown(doubt);
      this.standIns.set(guard, standIn).set(this.not(guard), this.not(standIn));
    }
    return standIn;
  }

  /** `ALWAYS` or `NEVER` where `given` settles the guard, and else the guard itself. */
  settle(guard: Guard, given: Guard): Guard {
    if (guard <= ALWAYS) return guard;
    if (!this.meets(guard, given)) return NEVER;
    return this.meets(this.not(guard), given) ? guard : ALWAYS;
  }

  /** Why the guard is open: the newest of its facts that `given` does not settle. */
  reason(guard: Guard, given: Guard): Doubt | undefined {
    for (let node = this.at(guard); node !== LEAF;) {
      const fact = this.settle(this.node(node.fact, NEVER, ALWAYS), given);
      if (fact > ALWAYS) return this.facts[node.fact]?.doubt;
      node = this.at(fact === ALWAYS ? node.yes : node.no);
    }
    return undefined;
  }

  /** Whether both can hold. It stops at the first way in which they do, and makes no nodes. */
  private meets(left: Guard, right: Guard): boolean {
    if (left === NEVER || right === NEVER) return false;
    if (left === ALWAYS || right === ALWAYS || left === right) return true;
    const key = left * PAIR + right;
    let result = this.meetings.get(key);
    if (result === undefined) {
      this.spend();
      const a = this.at(left);
      const b = this.at(right);
      const fact = Math.max(a.fact, b.fact);
      result =
        this.meets(a.fact === fact ? a.yes : left, b.fact === fact ? b.yes : right) ||
        this.meets(a.fact === fact ? a.no : left, b.fact === fact ? b.no : right);
      this.meetings.set(key, result);
    }
    return result;
  }

  private at(guard: Guard): Node {
    return this.nodes[guard] ?? LEAF;
  }

  private node(fact: number, no: Guard, yes: Guard): Guard {
    if (no === yes) return no;
    const known = this.facts[fact]?.nodes;
    let guard = known?.get(no * PAIR + yes);
    if (guard === undefined) {
      const ways = this.at(no).ways + this.at(yes).ways;
      guard = this.nodes.push({ fact, no, yes, ways, opposite: undefined }) - 1;
      known?.set(no * PAIR + yes, guard);
    }
    return guard;
  }
}
