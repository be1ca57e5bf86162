/** The functions that a target defines outside their classes. */
import { Cursor } from "../cpp/cursor";
import { type Declaration, readDeclaration } from "../cpp/declaration";
import { isCppSource } from "../files/paths";
import type { Definition } from "../model/facts";
import { and, NO, type Truth, UNKNOWN, YES } from "../model/truth";
import type { Analysis, ReachedFile } from "./analysis";
import { classesNamed, type KnownClass, lastName, meaningsOf } from "./classes";

export interface Defined {
  file: ReachedFile;
  definition: Definition;
  /** Whether it is compiled, and is a member of the class that was asked about. */
  certainty: Truth;
}

function byOwner({ reached }: Analysis): Map<string, Omit<Defined, "certainty">[]> {
  const index = new Map<string, Omit<Defined, "certainty">[]>();
  for (const file of reached.values()) {
    for (const definition of file.facts.definitions) {
      const owner = lastName(definition.owner);
      const group = index.get(owner);
      if (group) group.push({ file, definition });
      else index.set(owner, [{ file, definition }]);
    }
  }
  return index;
}

function belongsTo({ path, scope }: KnownClass, file: ReachedFile, definition: Definition): Truth {
  const unit = file.units.find((one) => one.files.has(path));
  if (!unit) return isCppSource(path) ? NO : UNKNOWN;
  const namespace = file.facts.scopes[definition.scope ?? -1];
  if (!namespace && definition.owner === scope.qualifiedName) return YES;
  const meanings = meaningsOf(definition.owner.replace(/\s+/g, ""), namespace);
  if (meanings[0] === scope.qualifiedName) return YES;
  const namesakes = [...unit.files.values()].flatMap(({ facts }) =>
    classesNamed(facts, scope.name),
  );
  const meant = meanings.find((name) => namesakes.some((one) => one.qualifiedName === name));
  if (meant !== undefined) return meant === scope.qualifiedName ? YES : NO;
  return namesakes.length === 1 ? YES : UNKNOWN;
}

/** The definitions in this target that may be members of the class, switched off ones included. */
export function definitionsOf(analysis: Analysis, known: KnownClass): Defined[] {
  const found: Defined[] = [];
  let last: Omit<Defined, "certainty"> | undefined;
  let belongs: Truth = NO;
  for (const candidate of analysis.keep(byOwner).get(known.scope.name) ?? []) {
    const { file, definition } = candidate;
    const { owner, scope } = definition;
    // The members of a class stand together, and are written alike.
    if (last?.file !== file || last.definition.owner !== owner || last.definition.scope !== scope) {
      belongs = belongsTo(known, file, definition);
    }
    last = candidate;
    const certainty = and(belongs, file.active[definition.branch] ?? NO);
    if (belongs !== NO) found.push({ file, definition, certainty });
  }
  return found;
}

/** A definition from its own name to the end of its body. */
export function readDefinition(text: string, { file, definition }: Defined): Declaration {
  const cursor = new Cursor(text, file.facts, definition.start);
  cursor.advance();
  return readDeclaration(cursor);
}
