/** Tells overloads apart by their signatures. Only here and in fixes does the parser run. */
import type { Method } from "../../cpp/members";
import { signatureOf, typeKey } from "../../cpp/signature";
import type { Analysis } from "../../plan/analysis";
import { type Defined, readDefinition } from "../../plan/definitions";
import type { Subject } from "./subjects";

/**
 * The overloads that a definition may be the body of: the one that is spelled alike, or else, since a
 * type may have other names, all with as many parameters.
 */
export function overloadsDefinedBy(
  analysis: Analysis,
  subject: Subject,
  defined: Defined,
): Method[] {
  const overloads = subject.methods.filter(({ name }) => name === defined.definition.name);
  if (overloads.length < 2) return overloads;
  const text = analysis.reader.text(defined.file.path) ?? "";
  const signature = signatureOf(text, readDefinition(text, defined));
  if (!signature) return overloads;
  const key = ({ parameters, qualifiers }: typeof signature): string =>
    [...parameters.map(({ type }) => typeKey(type)), qualifiers.includes("const")].join();
  const declared = overloads.map((method) => ({
    method,
    own: signatureOf(subject.text, method.entry),
  }));
  const alike = declared.filter(({ own }) => own && key(own) === key(signature));
  const possible = declared.filter(
    ({ own }) => !own || own.parameters.length === signature.parameters.length,
  );
  return (alike.length > 0 ? alike : possible).map(({ method }) => method);
}
