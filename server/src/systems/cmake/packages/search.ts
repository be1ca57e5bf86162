/** Looking for files and testing the compiler, whose results depend on the machine. */
import { isInside } from "../../../files/paths";
import { after, has, named, texts, unknownAt } from "../commands/define";
import { setCacheDefault } from "../commands/variables";
import { OUTSIDE } from "../configured";
import { isTrue } from "../language/condition";
import { below, exists, inSource } from "../language/disk";
import { ALWAYS, NEVER, type Guard } from "../language/guards";
import { keywords, Sections } from "../language/keywords";
import type { Builtin, Builtins, Machine } from "../language/machine";
import { isUnknown, valueOf, type Value } from "../language/value";

const FIND = keywords({
  flag: `REQUIRED NAMES_PER_DIR NO_CACHE NO_DEFAULT_PATH NO_CMAKE_PATH NO_CMAKE_FIND_ROOT_PATH
    NO_CMAKE_ENVIRONMENT_PATH NO_SYSTEM_ENVIRONMENT_PATH NO_CMAKE_SYSTEM_PATH`,
  one: "DOC VALIDATOR",
  many: "NAMES HINTS PATHS PATH_SUFFIXES",
});

const STANDARD_ARGUMENTS = keywords({
  flag: "HANDLE_COMPONENTS HANDLE_VERSION_RANGE CONFIG_MODE NAME_MISMATCHED",
  one: "FOUND_VAR VERSION_VAR FAIL_MESSAGE REASON_FAILURE_MESSAGE",
  many: "REQUIRED_VARS",
});

/** From now on, a variable or target whose name starts like this may come from the package. */
export function notePackage(m: Machine, prefix: string, found: Guard = ALWAYS): void {
  const key = prefix.toLowerCase();
  const old = m.model.packages.get(key);
  const doubt = old?.doubt ?? m.doubt(`What \`${prefix}\` provides is known only to CMake.`);
  const guard = m.guards.or(old?.guard ?? NEVER, m.guards.and(m.path, found));
  m.model.packages.set(key, { guard, doubt });
}

export function isInstalled(m: Machine, name: string): Guard {
  const doubt = m.doubt(`Whether \`${name}\` is installed is known only to CMake.`);
  return m.ask(`installed ${name}`, undefined, doubt);
}

/** The folder and the file, where one of the folders that it names is the project's and has it. */
function findInProject(m: Machine, sections: Sections, names: string[]): string[] | undefined {
  const roots = [...sections.list("HINTS"), ...sections.list("PATHS"), ...sections.list().slice(1)];
  const suffixes = [...texts(sections.list("PATH_SUFFIXES")), "."];
  for (const root of texts(roots).filter((text) => !isUnknown(text)))
    for (const folder of suffixes.map((suffix) => below(inSource(m, root), suffix)))
      for (const path of names.map((name) => below(folder, name)))
        if (isInside(m.options.sourceDir, folder) && exists(m, path) === ALWAYS)
          return [folder, path];
  return undefined;
}

function find(wanted: "folder" | "file"): Builtin {
  return named((m, variable, args) => {
    if (isUnknown(variable)) return;
    const sections = new Sections(m.guards, args, FIND);
    const names = texts([...sections.list().slice(0, 1), ...sections.list("NAMES")]);
    const local = findInProject(m, sections, names)?.[wanted === "folder" ? 0 : 1];
    const tool = names.map((name) => /^(moc|uic|rcc)(?:-qt\d)?$/.exec(name)?.[0]).find(Boolean);
    const decided = m.options.cache.has(variable);
    const found = sections.has("REQUIRED") || tool ? ALWAYS : isInstalled(m, names[0] ?? variable);
    const path = `/${OUTSIDE}${tool ? `/${tool}` : ""}`;
    const value = local
      ? valueOf(local)
      : m.either(decided ? NEVER : found, path, `${variable}-NOTFOUND`);
    m.when(m.guards.not(isTrue(m, m.contents(m.declared(variable)))), () => {
      if (sections.has("NO_CACHE") || m.scope.get(variable)) m.set(variable, value);
      else m.store(m.cache, variable, value);
    });
  });
}

/** A test of the compiler, whose result goes to the cache under the name at this position. */
function check(position: number): Builtin["run"] {
  return (m, args) => {
    const variable = args.at(position)?.text;
    if (variable === undefined || m.isDeclared(variable) === ALWAYS) return;
    const doubt = m.doubt(`\`${variable}\` is the result of a test that only CMake can run.`);
    setCacheDefault(m, variable, m.either(m.guards.unknown(doubt), "1", ""));
  };
}

function checks(position: number, names: string): Builtins {
  return Object.fromEntries(names.split(/\s+/).map((name) => [`check_${name}`, check(position)]));
}

function tryProgram(results: number): Builtin["run"] {
  return (m, args) => {
    const outputs = texts(args).filter((text) => text.endsWith("OUTPUT_VARIABLE"));
    for (const variable of [...args.slice(0, results), ...outputs.map((name) => after(args, name))])
      if (variable) m.set(variable.text, [m.unknown(OUTSIDE)]);
  };
}

function pkgConfig(m: Machine, prefix: string, args: Value): void {
  if (m.options.cache.get(`${prefix}_FOUND`) === "") return;
  const required = has(args, "REQUIRED") || m.options.cache.has(`${prefix}_FOUND`);
  const found = required ? ALWAYS : isInstalled(m, prefix);
  m.store(m.cache, `${prefix}_FOUND`, m.either(found, "1", ""));
  notePackage(m, prefix, found);
  notePackage(m, "PkgConfig");
}

function handleStandardArguments(m: Machine, name: string, args: Value): void {
  const sections = new Sections(m.guards, args, STANDARD_ARGUMENTS);
  const needed = sections.has("REQUIRED_VARS")
    ? sections.list("REQUIRED_VARS")
    : sections.list().slice(1);
  const found = needed.reduce(
    (all, { text }) => m.guards.and(all, isTrue(m, m.read(text))),
    ALWAYS,
  );
  if (m.text(`${name}_FIND_REQUIRED`) === "1") m.when(m.guards.not(found), () => m.fail());
  for (const prefix of [name, name.toUpperCase()]) m.setTruth(`${prefix}_FOUND`, found);
}

export const searchCommands: Builtins = {
  find_path: find("folder"),
  find_file: find("file"),
  find_library: find("file"),
  find_program: find("file"),
  try_compile: tryProgram(1),
  try_run: tryProgram(2),
  pkg_check_modules: named(pkgConfig),
  pkg_search_module: named(pkgConfig),
  pkg_get_variable: unknownAt(0, OUTSIDE),
  processorcount: unknownAt(0, OUTSIDE),
  test_big_endian: check(0),
  find_package_handle_standard_args: named(handleStandardArguments),
  select_library_configurations: named((m, name) => {
    for (const suffix of ["LIBRARY", "LIBRARIES"])
      m.set(`${name}_${suffix}`, m.read(`${name}_LIBRARY_RELEASE`));
  }),
  check_ipo_supported: (m, args) => check(0)(m, [after(args, "RESULT") ?? []].flat()),
  check_type_size(m, args) {
    unknownAt(1, OUTSIDE)(m, args);
    check(0)(m, valueOf(`HAVE_${args[1]?.text}`));
  },
  ...checks(
    1,
    `include_file include_file_cxx include_files function_exists variable_exists c_compiler_flag
    cxx_compiler_flag cxx_accepts_flag c_source_compiles cxx_source_compiles c_source_runs
    cxx_source_runs objc_source_compiles objcxx_source_compiles`,
  ),
  ...checks(
    2,
    "symbol_exists cxx_symbol_exists compiler_flag linker_flag source_compiles source_runs",
  ),
  ...checks(3, "library_exists struct_has_member"),
  ...checks(4, "prototype_definition"),
};
