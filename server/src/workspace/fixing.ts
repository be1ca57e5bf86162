import { linesOf, type Position } from "../files/lines";
import type { Reader } from "../files/reader";
import { applyEdits } from "../files/rewrite";
import type { Edit, Finding, Fix } from "../model/finding";

/** The part of the workspace that fixing needs. */
export interface Buffers {
  reader: Reader;
  buffer(path: string): string | undefined;
  setBuffer(path: string, text: string | undefined): void;
}

export interface FileChange {
  path: string;
  /** Absent for a file that is to be created. */
  before: string | undefined;
  after: string;
}

export interface AppliedFix {
  code: string;
  title: string;
  /** Where the finding was, in the text as it stood then. */
  file: string;
  position: Position;
  /** The files that it edits. */
  edited: string[];
}

export interface Fixing {
  changes: FileChange[];
  applied: AppliedFix[];
  /** Fixes that were left out, because their findings kept coming back. */
  abandoned: AppliedFix[];
}

interface Candidate {
  finding: Finding;
  fix: Fix;
  /** Equal for the same fix of the same fault, wherever other edits have moved it. */
  identity: string;
  /** Equal for all of one rule's fixes in one file. */
  family: string;
}

/** The fix that the loop would take for a finding. */
export function eligibleFix(finding: Finding, unsafe: boolean): Fix | undefined {
  return finding.fixes?.().find((fix) => !fix.reach && (unsafe || fix.safe));
}

/** Edits that only touch also wait for the next round: the order of their texts could matter. */
function collide(one: Edit, other: Edit): boolean {
  return one.start <= other.end && other.start <= one.end;
}

class Attempt {
  readonly applied: AppliedFix[] = [];
  private readonly originals = new Map<string, { text?: string; buffer?: string }>();
  /** How often each fix may still be applied. */
  private readonly budgets = new Map<string, number>();

  constructor(private readonly buffers: Buffers) {}

  /** Applies those that do not collide, and returns them. */
  round(candidates: readonly Candidate[]): Candidate[] {
    const { reader } = this.buffers;
    const taken = new Map<string, Edit[]>();
    const fits = (edit: Edit): boolean =>
      (reader.text(edit.file) === undefined) === Boolean(edit.creates) &&
      !taken.get(reader.real(edit.file))?.some((other) => collide(edit, other));
    const chosen = candidates.filter(({ fix }) => {
      if (fix.edits.length === 0 || !fix.edits.every(fits)) return false;
      for (const edit of fix.edits) {
        const path = reader.real(edit.file);
        taken.set(path, [...(taken.get(path) ?? []), edit]);
      }
      return true;
    });
    this.charge(candidates, chosen);
    for (const candidate of chosen) this.applied.push(describe(reader, candidate));
    const texts = [...taken].map(([path, edits]) => ({ path, edits, text: reader.text(path) }));
    for (const { path, edits, text } of texts) {
      if (!this.originals.has(path)) {
        this.originals.set(path, { text, buffer: this.buffers.buffer(path) });
      }
      this.buffers.setBuffer(path, applyEdits(text ?? "", edits));
    }
    return chosen;
  }

  isOverspent({ identity }: Candidate): boolean {
    return (this.budgets.get(identity) ?? 0) < 0;
  }

  changes(): FileChange[] {
    return [...this.originals]
      .map(([path, { text }]) => ({ path, before: text, after: this.buffers.buffer(path) ?? "" }))
      .filter(({ before, after }) => before !== after);
  }

  undo(): void {
    for (const [path, { buffer }] of this.originals) this.buffers.setBuffer(path, buffer);
  }

  /** A fix may be needed again after another's, but not again and again. */
  private charge(candidates: readonly Candidate[], chosen: readonly Candidate[]): void {
    const { budgets } = this;
    const fresh = candidates.filter(({ identity }) => !budgets.has(identity));
    for (const { identity, finding } of fresh) {
      budgets.set(identity, (budgets.get(identity) ?? 1) + 1 + finding.targets.length);
    }
    for (const { identity } of chosen) budgets.set(identity, (budgets.get(identity) ?? 0) - 1);
  }
}

function describe(reader: Reader, { finding: { at, code }, fix }: Candidate): AppliedFix {
  const position = reader.derive(at.file, linesOf)?.positionAt(at.start) ?? { line: 0, column: 0 };
  const edited = [...new Set(fix.edits.map((edit) => reader.real(edit.file)))];
  return { code, title: fix.title, file: at.file, position, edited };
}

function candidateOf(finding: Finding, unsafe: boolean): Candidate[] {
  const fix = eligibleFix(finding, unsafe);
  const family = `${finding.code} ${finding.at.file}`;
  const identity = `${family} ${finding.message} ${fix?.title}`;
  return fix ? [{ finding, fix, identity, family }] : [];
}

/**
 * Fixes what `findings` gives, round after round until nothing changes. It works in the workspace's
 * buffers and leaves them as it found them. Where fixes fight, or one does not cure its finding, it
 * starts again without that fix, so that fixing twice equals fixing once.
 */
export function fixAll(
  buffers: Buffers,
  findings: () => readonly Finding[],
  { unsafe = false } = {},
): Fixing {
  const banned = new Map<string, AppliedFix>();
  const candidates = (): Candidate[] =>
    findings()
      .flatMap((finding) => candidateOf(finding, unsafe))
      .filter(({ identity, family }) => !banned.has(identity) && !banned.has(family));
  for (;;) {
    const attempt = new Attempt(buffers);
    try {
      let next = candidates();
      const most = 200 + 10 * next.length;
      for (const bans = banned.size; banned.size === bans; next = candidates()) {
        const chosen = attempt.round(next);
        if (chosen.length === 0) {
          const abandoned = [...banned.values()];
          return { changes: attempt.changes(), applied: attempt.applied, abandoned };
        }
        for (const candidate of chosen) {
          const endless = attempt.applied.length > most;
          if (!endless && !attempt.isOverspent(candidate)) continue;
          const key = endless ? candidate.family : candidate.identity;
          banned.set(key, describe(buffers.reader, candidate));
        }
      }
    } finally {
      attempt.undo();
    }
  }
}
