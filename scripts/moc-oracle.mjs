// Compares what Moc Lens reads in the installed Qt 6 headers with `moc --output-json`.
// Usage: moc-oracle.mjs [PART OF A HEADER'S PATH]. Exits with 1 where fewer than 99% of the classes agree.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";

const REQUIRED = 0.99;
const root = fileURLToPath(new URL("..", import.meta.url));
const require = createRequire(import.meta.url);

async function loadEngine() {
  const modules = ["facts", "macros", "members", "outline", "preprocess", "signature", "wrappers"];
  const outfile = join(root, ".cache", "oracle", "engine.cjs");
  await build({
    stdin: {
      contents: modules.map((name) => `export * from "./${name}";`).join("\n"),
      resolveDir: join(root, "server/src/cpp"),
    },
    outfile,
    bundle: true,
    platform: "node",
    alias: { "web-tree-sitter": require.resolve("web-tree-sitter") },
  });
  const engine = require(outfile);
  await engine.loadParser();
  return engine;
}

const engine = await loadEngine();
const query = (name) => execFileSync("qmake6", ["-query", name], { encoding: "utf8" }).trim();
const headers = query("QT_INSTALL_HEADERS");
const moc = join(query("QT_HOST_LIBEXECS"), "moc");
const includeDirs = [headers, ...readdirSync(headers).map((name) => join(headers, name))];
const texts = new Map(
  readdirSync(headers, { recursive: true })
    .map((name) => join(headers, name))
    .filter((path) => statSync(path).isFile())
    .map((path) => [path, readFileSync(path, "utf8")]),
);
const [NO, YES] = [0, 2];

/** moc respells types: it drops `const &`, and has its own names for the unsigned ones. */
function typeKey(type) {
  const respelled = type
    .replace(/\bunsigned (?:long long)\b/g, "qulonglong")
    .replace(/\blong long\b/g, "qlonglong")
    .replace(/\bunsigned (int|char|short|long)\b/g, "u$1")
    .replace(/\bunsigned\b/g, "uint")
    .replace(/\bQVector</g, "QList<")
    .replace(/\bQPair</g, "std::pair<");
  return engine.typeKey(respelled).replace(/^const([^*]*)&$/, "$1");
}

function describeMethod(name, returnType, parameterTypes) {
  const types = parameterTypes.map(typeKey);
  return `${returnType.endsWith("&") ? "void" : typeKey(returnType)} ${name}(${types})`;
}

const ACCESSORS = ["read", "write", "member", "reset", "notify", "bindable"];

function describeProperty(property) {
  const accessors = ACCESSORS.map((key) => property[key]?.replace(/\(\)$/, "") ?? "");
  return `${typeKey(property.type)} ${property.name} ${accessors}`;
}

/** Absent where moc rejects the header. */
function mocClasses(header, scratch) {
  const output = join(scratch, "moc.cpp");
  const args = ["--output-json", "-nn", "-nw", ...includeDirs.map((dir) => `-I${dir}`)];
  try {
    execFileSync(moc, [...args, "-D__linux__", "-o", output, header], { stdio: "pipe" });
  } catch {
    return undefined;
  }
  const { classes = [] } = JSON.parse(readFileSync(`${output}.json`, "utf8") || "{}");
  const methods = (list = []) =>
    list.map(({ name, returnType, arguments: parameters = [] }) =>
      describeMethod(
        name,
        returnType,
        parameters.map(({ type }) => type),
      ),
    );
  return new Map(
    classes.map((one) => [
      one.qualifiedClassName,
      {
        kind: [one.object ? "Q_OBJECT" : one.gadget ? "Q_GADGET" : "Q_NAMESPACE"],
        bases: (one.superClasses ?? []).map(({ name }) => name.replace(/<.*/, "")),
        signal: methods(one.signals),
        slot: methods(one.slots),
        invokable: methods([...(one.methods ?? []), ...(one.constructors ?? [])]),
        properties: (one.properties ?? []).map(describeProperty),
      },
    ]),
  );
}

const factsByPath = new Map();
const sources = {
  facts(path) {
    if (!factsByPath.has(path)) factsByPath.set(path, engine.readFacts(texts.get(path)));
    return factsByPath.get(path);
  },
  resolve(includer, name) {
    const candidates = [dirname(includer), ...includeDirs].map((dir) => `${dir}/${name}`);
    const path = candidates.find((candidate) => texts.has(candidate));
    return path ? { kind: "file", path } : { kind: "standard" };
  },
};

/** moc lists a function once more for each default argument that can be left out. */
function describeOverloads(text, { name, entry }) {
  const signature = engine.signatureOf(text, entry);
  if (!signature) return [`${name}(not parsed)`];
  const { returnType } = signature;
  const parameters = signature.parameters.filter(({ type }) => type !== "QPrivateSignal");
  const types = parameters.map(({ type }) => type);
  const optional = parameters.filter((parameter) => parameter.optional).length;
  return Array.from({ length: optional + 1 }, (_, left) =>
    describeMethod(name, returnType, types.slice(0, types.length - left)),
  );
}

function describeClass(text, view, scope, macro) {
  const { facts, active } = view.root;
  const outline = scope.kind === "class" ? engine.outlineOf(text, facts, scope) : [];
  const members = engine.membersOf(outline, { active, macro: (name) => view.macro(name) });
  const methods = (role) =>
    engine
      .methodsOf(members)
      .filter((method) => method.role === role)
      .flatMap((method) => describeOverloads(text, method));
  return {
    kind: [macro.replace("_EXPORT", "")],
    bases: scope.bases.filter(({ branch }) => active[branch] !== NO).map(({ name }) => name),
    signal: methods("signal"),
    slot: methods("slot"),
    invokable: methods("invokable"),
    properties: engine.propertiesOf(members).map(({ name, type, accessors }) =>
      describeProperty({
        name: name.text,
        type: type.text,
        ...Object.fromEntries(
          accessors.map((one) => [one.keyword.toLowerCase(), one.member?.text]),
        ),
      }),
    ),
  };
}

/** Here Qt's headers are followed, so a reserved name that none of them defines is not unknown. */
const base = engine.macroBase(
  { defines: [{ name: "__linux__", certain: true }], definesComplete: true },
  "linux",
  undefined,
  {
    platform: YES,
    qt: YES,
    lacks: new Set([...texts.values()].join("\n").match(/\b(?:QT?_|_(?!_cplusplus))\w+/g)),
  },
);

function ourClasses(header) {
  const view = engine.preprocess(header, { base, forcedIncludes: [], certainty: YES }, sources);
  const { facts, active } = view.root;
  const text = texts.get(header);
  // Qt's own definitions of the meta macros are not wrappers, and do not define them away.
  const macro = (name) =>
    /^Q_(?:OBJECT|GADGET|NAMESPACE)/.test(name) ? undefined : view.macro(name);
  const classes = new Map();
  for (const use of facts.macroUses) {
    const scope = facts.scopes[use.scope];
    const meta =
      scope && engine.metaMacroOf(use.name, { macro, defined: (name) => view.defined(name) });
    if (!meta || active[use.branch] === NO) continue;
    classes.set(scope.qualifiedName, describeClass(text, view, scope, meta.macro));
  }
  return classes;
}

function differences(theirs, ours) {
  if (!theirs || !ours) return [`only ${theirs ? "moc" : "Moc Lens"} finds it`];
  return Object.keys(theirs).flatMap((part) => {
    if (theirs[part].toSorted().join() === ours[part].toSorted().join()) return [];
    const only = (one, other) => one[part].filter((item) => !other[part].includes(item)).join("; ");
    return `${part}: moc [${only(theirs, ours)}], Moc Lens [${only(ours, theirs)}]`;
  });
}

const chosen = [...texts.keys()]
  .filter((path) => path.endsWith(".h") && path.includes(process.argv[2] ?? ""))
  .filter((path) => /\bQ_(?:OBJECT|GADGET|NAMESPACE)/.test(texts.get(path)))
  .sort();
const scratch = mkdtempSync(join(tmpdir(), "moclens-oracle-"));
const count = { classes: 0, agreeing: 0, signal: 0, slot: 0, invokable: 0, properties: 0 };
try {
  for (const header of chosen) {
    const theirs = mocClasses(header, scratch);
    if (!theirs) {
      console.log(`${relative(headers, header)}: left out, because moc rejects it`);
      continue;
    }
    const ours = ourClasses(header);
    for (const name of new Set([...theirs.keys(), ...ours.keys()])) {
      const found = differences(theirs.get(name), ours.get(name));
      for (const line of found) console.log(`${relative(headers, header)}: ${name}: ${line}`);
      count.classes++;
      if (found.length === 0) count.agreeing++;
      for (const part of ["signal", "slot", "invokable", "properties"]) {
        count[part] += theirs.get(name)?.[part].length ?? 0;
      }
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
const share = count.agreeing / count.classes;
console.log(
  `Qt ${query("QT_VERSION")}: ${count.agreeing} of ${count.classes} meta classes agree ` +
    `(${(100 * share).toFixed(1)}%), in ${chosen.length} headers with ${count.signal} signals, ` +
    `${count.slot} slots, ${count.invokable} invokables and ${count.properties} properties.`,
);
process.exitCode = share >= REQUIRED ? 0 : 1;
