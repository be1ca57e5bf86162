/** The ways in which `qt_wrap_cpp()` is called wrongly, with their fixes. */
import { basename, isCppSource, stem } from "../../../files/paths";
import type { Fix, Report } from "../../../model/finding";
import type { Place } from "../../../model/place";
import type { Version } from "../../../model/project";
import { below, planFile } from "../language/disk";
import type { Machine } from "../language/machine";
import type { Target } from "../language/model";
import { parseListfile } from "../language/parser";
import { suspect } from "../language/unread";
import { split, type Element, type Value } from "../language/value";

function report(m: Machine, sure: boolean, fault: Report): void {
  m.report({ code: "wrap-cpp-misuse", severity: sure ? undefined : "warning", ...fault });
}

function textAt(m: Machine, { file, start, end }: Place): string {
  return m.reader.text(file)?.slice(start, end) ?? "";
}

function replacing(title: string, place: Place, text: string): Fix {
  return { title, safe: false, edits: [{ ...place, text }] };
}

function addingTarget(m: Machine, call: Place, users: Target[]): Fix[] {
  const end = call.start + (parseListfile(textAt(m, call)).commands[0]?.args.at(-1)?.end ?? 0);
  return users.map(({ name }) =>
    replacing(`Add TARGET ${name}`, { ...call, start: end, end }, ` TARGET ${name}`),
  );
}

function targetsListing(m: Machine, paths: string[]): Target[] {
  return [...m.model.targets.values()].filter(({ properties, directory }) =>
    split(properties.get("SOURCES")?.elements ?? []).some(({ text }) =>
      paths.includes(below(directory.sourceDir, text)),
    ),
  );
}

/** The same in commands that every Qt has. */
function withVariable(m: Machine, call: Place, target: string, files: Value): Fix[] {
  const source = textAt(m, call);
  const [command] = parseListfile(source).commands;
  if (!command) return [];
  const [first = target, ...rest] = command.args.map(({ start, end }) => source.slice(start, end));
  const sources = rest.filter(isCppSource);
  const others = rest.filter((word) => !isCppSource(word));
  const headers = files.length - sources.length;
  if (files.filter(({ text }) => isCppSource(text)).length !== sources.length) return [];
  const variable = `${target.replace(/\W/g, "_")}_MOCS`;
  const outputs = sources.map((name) => `\${CMAKE_CURRENT_BINARY_DIR}/${stem(name)}.moc`);
  const generate = command.written.replace(/wrap_cpp/i, "generate_moc");
  const lines = [
    ...sources.map((name, index) => `${generate}(${name} ${outputs[index]} TARGET ${first})`),
    ...(headers > 0 ? [`${command.written}(${variable} ${others.join(" ")} TARGET ${first})`] : []),
    `target_sources(${first} PRIVATE ${[...outputs, ...(headers > 0 ? [`\${${variable}}`] : [])].join(" ")})`,
    ...(sources.length > 0
      ? [`target_include_directories(${first} PRIVATE \${CMAKE_CURRENT_BINARY_DIR})`]
      : []),
  ];
  const before = textAt(m, { ...call, start: 0, end: call.start });
  const indent = before.slice(before.lastIndexOf("\n") + 1).replace(/\S.*/, "");
  return [
    replacing(`Add the outputs to ${target} with target_sources`, call, lines.join(`\n${indent}`)),
  ];
}

export function reportTargetSignature(
  m: Machine,
  { name }: Target,
  files: Value,
  version: Version,
): void {
  const at = m.call.place;
  const qt =
    version.minor === undefined ? `Qt ${version.major}` : `Qt ${version.major}.${version.minor}`;
  report(m, m.isCertain(), {
    at,
    message: `\`${m.command}\` takes a target only from Qt 6.8. With ${qt} it sets a variable named \`${name}\`, and moc never runs for that target.`,
    fixes: () => withVariable(m, at, name, files),
  });
}

export function reportMissingTarget(m: Machine, file: Element): void {
  const at = m.call.place;
  const sure = m.isCertain();
  const message = `From Qt 6.8, \`${m.command}\` needs \`TARGET\` for a source file such as \`${basename(file.text)}\`, and CMake stops without it.`;
  const { buildDir } = m.directory;
  m.afterwards.push(() => {
    const users = targetsListing(m, [file.text]);
    report(m, sure, { at, message, fixes: () => addingTarget(m, at, users) });
    // The include of the output is not to blame as well.
    planFile(m, `${buildDir}/${stem(file.text)}.moc`);
    for (const target of users) suspect(m, target, { place: at, message });
  });
}

/** Escapes each `>` that closes a plain `<`, and each `,` inside such brackets or parentheses. */
function escape(text: string): string {
  const open: string[] = [];
  return text.replace(/\$<|->|[<>(),]/g, (token) => {
    const inner = open.at(-1);
    if (token === "$<" || (inner && (token === "<" || token === "("))) open.push(token);
    else if (token === "," && inner && inner !== "$<") return "$<COMMA>";
    else if (token === "->" && inner) return "-$<ANGLE-R>";
    else if (token === ")" && inner === "(") open.pop();
    else if (token === ">" && inner === "(") return "$<ANGLE-R>";
    else if (token === ">" && open.pop() === "<") return "$<ANGLE-R>";
    return token;
  });
}

/** What CMake makes of the unescaped characters: `$<condition:…>` forgives a comma, and `$<IF:…>` does not. */
function damage(text: string): "stops" | "cuts" | "cuts if false" | undefined {
  const open: { choice: boolean; commas: number }[] = [];
  for (const { 0: token, index } of text.matchAll(/\$<(?:IF:)?|[>,]/g)) {
    const inner = open.at(-1);
    if (token.startsWith("$")) open.push({ choice: token.length > 2, commas: 0 });
    else if (token === ",") {
      if (inner?.choice && ++inner.commas > 2) return "stops";
    } else if (!open.pop()) return /^>+$/.test(text.slice(index - 1)) ? "cuts if false" : "cuts";
  }
  return undefined;
}

function checkEscapes(m: Machine, { text, origin }: Element): void {
  const harm = escape(text) === text ? undefined : damage(text);
  if (!harm) return;
  const at = origin ?? m.call.place;
  const message =
    harm === "stops"
      ? "A `,` in this option separates the parts of its generator expression. Write it as `$<COMMA>`."
      : "A `>` in this option ends its generator expression too early. Write it as `$<ANGLE-R>`.";
  const fixes = (): Fix[] => {
    const written = origin ? textAt(m, origin) : "";
    return escape(written) === written
      ? []
      : [replacing("Escape the generator expression", at, escape(written))];
  };
  report(m, harm !== "cuts if false" && m.isCertain(), { at, message, fixes });
}

export function checkOptions(
  m: Machine,
  options: Value,
  target: string | undefined,
  files: Value,
): void {
  const expressions = options.filter(({ text }) => text.includes("$<"));
  const [first] = expressions;
  if (!first || files.length === 0) return;
  if (target !== undefined) return expressions.forEach((option) => checkEscapes(m, option));
  const call = m.call.place;
  const message = `Without \`TARGET\`, \`${m.command}\` does not evaluate generator expressions, so moc is given \`${first.text}\` as it stands.`;
  // moc takes an argument that is no option for a second input, and stops.
  const sure = m.isCertain() && expressions.some(({ text }) => text.startsWith("$<"));
  m.afterwards.push(() => {
    const outputs = m.model.steps
      .filter((step) => step.call.place === call)
      .map(({ output }) => output);
    const users = targetsListing(m, outputs);
    report(m, sure && users.length > 0, {
      at: first.origin ?? call,
      message,
      fixes: () => addingTarget(m, call, users),
    });
  });
}
