import { membersOf, methodsOf, type Method } from "../cpp/members";
import { outlineOf } from "../cpp/outline";
import { basename, stem } from "../files/paths";
import type { Finding } from "../model/finding";
import { contains, placeIn, type Place } from "../model/place";
import type { Analysis, MetaClass } from "../plan/analysis";
import { mocNameParts } from "../plan/moc-includes";
import { Survey } from "../run/state";
import { fromFinding, REBUILD, type Cause } from "./cause";
import { looksGenerated, type Clues, type Declared } from "./clues";
import type { LinkSymptom } from "./log/symptom";

/** The rules whose faults leave a meta object undefined, the most direct first. */
const NO_META_OBJECT = [
  "not-mocced",
  "missing-moc-include",
  "hidden-from-moc",
  "output-not-compiled",
  "misplaced-moc-include",
  "wrong-moc-include",
  "moc-output-collision",
  "config-drift",
  "config-specific-include",
  "stale-makefile",
  "unsupported-meta-class",
  "wrap-cpp-misuse",
  "generated-name-clash",
];
const DOUBLED = [
  "duplicate-moc-include",
  "mocced-twice",
  "config-drift",
  "config-specific-include",
  "generated-name-clash",
];

/** The class that a symbol belongs to, with what the sources say of it. */
interface Owner extends Declared {
  name: string;
  at: Place;
  meta: MetaClass | undefined;
  methods: Method[];
}

function ownerOf(declared: Declared): Owner {
  const { analysis, file, scope } = declared;
  const owner = { ...declared, name: scope.qualifiedName, at: placeIn(file, scope.nameSpan) };
  const view = analysis.reached.get(file)?.units[0];
  const seen = view?.files.get(file);
  if (!view || !seen) return { ...owner, meta: undefined, methods: [] };
  const meta = analysis.metaClasses(seen, view).find((one) => one.scope === scope);
  const outline =
    scope.kind === "class" ? outlineOf(analysis.reader.text(file) ?? "", seen.facts, scope) : [];
  const members = membersOf(outline, { active: seen.active, macro: (name) => view.macro(name) });
  return { ...owner, meta, methods: methodsOf(members) };
}

/** Several classes may share a name, as the tests of a project often do. */
function ownersOf(clues: Clues, { symbol, mentions }: LinkSymptom): Owner[] {
  const name = symbol.owner ?? /^qt_static_plugin_(\w+)/.exec(symbol.name)?.[1] ?? "";
  const all = clues.declarationsOf(name);
  const reached = clues.targetOf(mentions)?.reached;
  const near = all.filter(({ file }) => reached?.has(file));
  const owners = (near.length > 0 ? near : all).map(ownerOf);
  return owners.sort((a, b) => Number(!a.meta) - Number(!b.meta));
}

function isAbout(finding: Finding, { name, file, scope }: Owner): boolean {
  return finding.at.file === file ? contains(scope, finding.at.start) : finding.className === name;
}

/** One finding stands for all the classes of a file, or sits at the include or step of its output. */
function isAboutFile(clues: Clues, finding: Finding, { file }: Owner): boolean {
  const included = /["<]([^">]+)[">]/.exec(clues.textAt(finding.at))?.[1] ?? "";
  return (
    [finding.at, ...(finding.related ?? []).map(({ place }) => place)].some(
      (place) => place.file === file,
    ) ||
    mocNameParts(included)?.base === stem(file) ||
    finding.message
      .split(/[\s`"/\\]/)
      .some((word) => word === basename(file) || word === `moc_${stem(file)}.cpp`)
  );
}

function found(
  clues: Clues,
  symptom: LinkSymptom,
  owners: Owner[],
  codes: string[],
): Cause | undefined {
  const all = clues.findingsWith(codes);
  const target = clues.targetOf(symptom.mentions)?.target.name ?? "";
  const { member = "", owner: name } = symptom.symbol;
  const best = (findings: Finding[]): Finding | undefined =>
    findings.find((one) => clues.textAt(one.at).endsWith(member) && member !== "") ??
    findings.find((one) => one.targets.includes(target)) ??
    findings[0];
  const finding =
    best(
      all.filter((one) =>
        owners.length > 0 ? owners.some((owner) => isAbout(one, owner)) : one.className === name,
      ),
    ) ?? best(all.filter((one) => owners.some((owner) => isAboutFile(clues, one, owner))));
  return finding && fromFinding(finding, name);
}

function unlinked(owner: Owner, user: Analysis, makers: Analysis[]): Partial<Cause> | undefined {
  const [maker] = makers;
  if (!maker || makers.includes(user)) return undefined;
  const { name } = user.target;
  const linked = makers.find((one) => user.linked().includes(one))?.target;
  if (linked && linked.kind !== "shared") return undefined;
  return linked
    ? {
        message: `The meta object of \`${owner.name}\` is in the shared library \`${linked.name}\`, which probably does not export it.`,
        advice: "Put the library's export macro before the name of the class.",
      }
    : {
        message: `The meta object of \`${owner.name}\` is in target \`${maker.target.name}\`, which \`${name}\` does not link.`,
        advice: `Link \`${name}\` with \`${maker.target.name}\`, or add the class's files to it.`,
      };
}

/** No rule objects, so either the build is behind the sources, or the link lacks a target. */
function withoutMetaObject(
  clues: Clues,
  symptom: LinkSymptom,
  owner: Owner,
  { use }: MetaClass,
): Cause {
  const { file, name } = owner;
  const cause = { kind: "likely", at: placeIn(file, use), className: name } as const;
  const makers = clues.targets.filter((analysis) => analysis.mocJobs(file).length > 0);
  const user = clues.targetOf(symptom.mentions);
  const analysis = makers.find((maker) => maker === user) ?? makers[0];
  const job = analysis?.mocJobs(file)[0];
  if (!analysis || !job) {
    const { reason, place } = (user ?? owner.analysis).whyNot({ tool: "moc", file, macro: use });
    return {
      ...cause,
      message: `\`${name}\` has no meta object, because moc is not run on \`${basename(file)}\`: ${reason}.`,
      related: place && [{ place, message: "This decides what moc is run on." }],
      advice: `Make the build run moc on \`${basename(file)}\`.`,
    };
  }
  const { state, reason } = new Survey().stateOf({ analysis, job });
  const output = state === "up-to-date" ? "" : ` (here it is ${reason})`;
  return {
    ...cause,
    message: `The build files are right for \`${name}\`, so the build is probably stale: it did not link \`${basename(job.output)}\`${output}.`,
    advice: REBUILD,
    ...(user && unlinked(owner, user, makers)),
  };
}

function unknownOwner({ symbol: { name, owner = "", role } }: LinkSymptom): Cause {
  if (/^(?:Q[A-Z3]|Qt)/.test(owner)) {
    const message = `\`${name}\` is part of Qt, so moc is not the cause.`;
    return { kind: "other", message, advice: `Link the Qt module that holds \`${owner}\`.` };
  }
  if (role === "other")
    return {
      kind: "other",
      message: `\`${name}\` is defined nowhere in the link, and moc does not write it.`,
    };
  return {
    kind: "likely",
    className: owner,
    message: `\`${name}\` is missing, and the project's sources have no \`${owner}\`.`,
    advice: "If it comes from a library, link that library. If it was renamed or removed, rebuild.",
  };
}

/** GCC and Clang put a vtable where the first virtual function without an inline body is defined. */
function keyFunction({ methods, meta }: Owner): Method | undefined {
  return methods.find(
    ({ entry: { start, body, assigned, specifiers } }) =>
      start < (meta?.use.start ?? Infinity) &&
      !body &&
      !assigned &&
      specifiers.some((word) => /virtual|override/i.test(word)),
  );
}

function notMocs(owner: Owner, { symbol }: LinkSymptom): Cause {
  const method =
    symbol.role === "vtable"
      ? keyFunction(owner)
      : owner.methods.find(({ name }) => name === symbol.member);
  const missing = method
    ? `\`${owner.name}::${method.name}\``
    : symbol.role === "vtable"
      ? `a virtual function of \`${owner.name}\``
      : `\`${symbol.name}\``;
  return {
    kind: "other",
    message: `moc is not the cause: ${missing} is defined nowhere in the link.`,
    at: method ? placeIn(owner.file, method.entry.names[0] ?? method.entry) : owner.at,
    className: owner.name,
    advice: "Define it, or link the source or library that does.",
  };
}

function undefinedSlot(clues: Clues, symptom: LinkSymptom, owner: Owner, slot: Method): Cause {
  const at = placeIn(owner.file, slot.entry.names[0] ?? slot.entry);
  const finding = clues
    .findingsWith(["slot-undefined"])
    .find((one) => one.at.file === at.file && contains(slot.entry, one.at.start));
  if (finding) return fromFinding(finding, owner.name);
  return {
    ...notMocs(owner, symptom),
    kind: "likely",
    message: `moc's output calls \`${symptom.symbol.name}\`, which is declared but defined nowhere in the link.`,
  };
}

function missingResource(clues: Clues, name: string): Cause {
  const finding = clues
    .findingsWith(["resource-not-compiled"])
    .find(({ message }) => message.replace(/\W/g, "_").includes(`${name}_qrc`));
  if (finding) return fromFinding(finding);
  return {
    kind: "likely",
    message: `\`Q_INIT_RESOURCE(${name})\` needs the output of rcc for \`${name}.qrc\`, and it was not linked.`,
    advice: "Add that resource file to the target, and call the macro outside any namespace.",
  };
}

export function explainUndefined(clues: Clues, symptom: LinkSymptom): Cause {
  const { role, member, name } = symptom.symbol;
  const resource = /\bq(?:Init|Cleanup)Resources_(\w+)/.exec(name)?.[1];
  if (resource) return missingResource(clues, resource);
  const owners = ownersOf(clues, symptom);
  const [owner] = owners;
  const method = owner?.methods.find((one) => one.name === member && one.role);
  const isSignal = method?.role === "signal";
  if (role === "other" && !isSignal && !name.startsWith("qt_static_plugin_")) {
    if (!owner) return unknownOwner(symptom);
    return method && owner.meta
      ? undefinedSlot(clues, symptom, owner, method)
      : notMocs(owner, symptom);
  }
  if (role === "vtable" && owner && keyFunction(owner)) return notMocs(owner, symptom);
  const codes =
    owner && !owner.meta ? (role === "vtable" ? [] : ["missing-q-object"]) : NO_META_OBJECT;
  const cause = found(clues, symptom, owners, codes);
  if (cause || !owner) return cause ?? unknownOwner(symptom);
  if (owner.meta) return withoutMetaObject(clues, symptom, owner, owner.meta);
  if (role === "vtable") return notMocs(owner, symptom);
  return {
    kind: "likely",
    message: `Only moc defines \`${name}\`, and \`${owner.name}\` has no meta macro.`,
    at: owner.at,
    className: owner.name,
    advice: "Add Q_OBJECT. If it was removed on purpose, rebuild.",
  };
}

export function explainDuplicate(clues: Clues, symptom: LinkSymptom): Cause {
  const { role, member, name, owner: className } = symptom.symbol;
  const owners = ownersOf(clues, symptom);
  const [owner] = owners;
  const isSignal = owner?.methods.some((one) => one.name === member && one.role === "signal");
  const isMocs = role === "meta" || (role === "vtable" && owner?.meta) || isSignal;
  if (!isMocs) {
    const generated = symptom.mentions.some(({ path }) => looksGenerated(path));
    return {
      kind: "other",
      message: `\`${name}\` is defined twice, and moc does not write it.`,
      at: symptom.mentions.flatMap((mention) => clues.placeOf(mention) ?? [])[0],
      advice: generated
        ? "moc's output includes the header that defines it. Make the definition inline, or move it to a source file."
        : undefined,
    };
  }
  const bodies = clues
    .findingsWith(["signal-defined"])
    .filter(({ message }) => new RegExp(`\\b${member}\\b`).test(message));
  const body = bodies.find((one) => one.className === className) ?? bodies[0];
  if (isSignal && body) return fromFinding(body, className);
  return (
    found(clues, symptom, owners, DOUBLED) ?? {
      kind: "likely",
      message: `Two copies of moc's output for \`${className}\` were linked, and the build files ask for one. An old one is probably still in the build.`,
      at: owner?.at,
      className,
      advice: REBUILD,
    }
  );
}
