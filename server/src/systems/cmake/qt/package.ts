/** `find_package()` of Qt. */
import { isInside } from "../../../files/paths";
import { atLeast, type Qt, type QtInstall, type Version } from "../../../model/project";
import { OUTSIDE } from "../configured";
import { ALWAYS, NEVER, type Guard } from "../language/guards";
import type { Machine } from "../language/machine";
import { compareVersions } from "../language/text";
import { element, isUnknown, valueOf } from "../language/value";
import { isInstalled, notePackage } from "../packages/search";
import {
  definitionsOf,
  dependenciesOf,
  importModule,
  includeDirsOf,
  privateIncludeDirsOf,
  toolPath,
} from "./modules";

export interface PackageRequest {
  name: string;
  names: string[];
  version: string | undefined;
  required: boolean;
  components: string[];
  optional: string[];
  /** The absolute folders that the project names for it. */
  hints: string[];
}

const QT_PACKAGE = /^Qt([56])([A-Z0-9]\w*)?$/;

function versionText({ major, minor, patch }: Version): string {
  return minor === undefined ? `${major}.${OUTSIDE}` : `${major}.${minor}.${patch ?? 0}`;
}

function parseVersion(text: string | undefined, major: number): Version {
  const [first, minor, patch] = (text ?? "").split(".").map((part) => parseInt(part, 10));
  return first === major && minor !== undefined && !Number.isNaN(minor)
    ? { major, minor, patch: patch || 0 }
    : { major };
}

function hasModule(
  m: Machine,
  { version, cmakeDir, includeDir }: QtInstall,
  module: string,
): boolean {
  const name = module.replace(/(?<=.)Private$/, "");
  const folders = cmakeDir ? [`${cmakeDir}/Qt${version.major}${name}`] : [];
  return [...folders, `${includeDir}/Qt${name}`].some((folder) => m.reader.isDirectory(folder));
}

function installsFor(m: Machine, major: number, { hints, version }: PackageRequest): QtInstall[] {
  const all = m.context.findQt(hints).filter((install) => install.version.major === major);
  const suits = (install: QtInstall): boolean =>
    compareVersions(versionText(install.version), version ?? "0") >= 0;
  return [...all.filter(suits), ...all.filter((install) => !suits(install))];
}

/** Of several names, the Qt that the project or the user points at, and else the first that is there. */
function chooseName(m: Machine, request: PackageRequest): RegExpExecArray | undefined {
  const names = (request.names.length > 0 ? request.names : [request.name])
    .map((name) => QT_PACKAGE.exec(name))
    .filter((match) => match !== null);
  if (names.length < 2) return names[0];
  const installs = m.context.findQt(request.hints);
  const pointers = [...request.hints, ...(m.context.settings.qtPaths ?? [])];
  const [best] = installs;
  const pointed =
    best && pointers.some((path) => isInside(best.prefix, path) || isInside(path, best.prefix));
  const among = (candidates: readonly QtInstall[]): RegExpExecArray | undefined =>
    names.find((match) => candidates.some(({ version }) => version.major === Number(match[1])));
  const alone =
    pointed && !installs.some((other) => other !== best && other.prefix === best.prefix);
  const cached = names.find((match) => m.text(`${request.name}_DIR`).endsWith(`/${match[0]}`));
  return cached ?? (alone ? among([best]) : undefined) ?? among(installs) ?? names[0];
}

function reportMissing(m: Machine, asked: Version, install: QtInstall | undefined): void {
  if (m.faults.some(({ code }) => code === "qt-not-found")) return;
  const wanted =
    asked.minor === undefined ? `Qt ${asked.major}` : `Qt ${asked.major}.${asked.minor}`;
  const found = install
    ? `The installed Qt ${versionText(install.version)} is older than the ${wanted} that is asked for`
    : `${wanted} was not found on this machine`;
  const message = `${found}. The project is checked as though it were there.`;
  m.report({ code: "qt-not-found", at: m.call.place, message });
}

function setVersionVariables(m: Machine, prefix: string, version: Version): void {
  const { major, minor, patch } = version;
  const doubt = m.doubt("Qt is not installed, so its version is unknown.");
  const parts = {
    "": versionText(version),
    _MAJOR: major,
    _MINOR: minor ?? OUTSIDE,
    _PATCH: minor === undefined ? OUTSIDE : (patch ?? 0),
  };
  for (const [suffix, part] of Object.entries(parts))
    m.set(`${prefix}_VERSION${suffix}`, [
      element(String(part), undefined, isUnknown(String(part)) ? { ...doubt } : undefined),
    ]);
  m.set(`${prefix}_FOUND`, "1");
}

function setFolder(m: Machine, name: string, { install }: Qt, package_: string): void {
  m.store(
    m.cache,
    `${name}_DIR`,
    install?.cmakeDir ? `${install.cmakeDir}/${package_}` : [m.unknown(`/${OUTSIDE}`)],
  );
}

function closure(major: number, module: string): string[] {
  return [
    ...new Set([module, ...dependenciesOf(major, module).flatMap((one) => closure(major, one))]),
  ];
}

function useCore(m: Machine, qt: Qt): void {
  const { major } = qt.version;
  const gadgets =
    atLeast(qt.version, 6, 3) || (major === 6 && qt.version.minor === undefined)
      ? ["Q_GADGET_EXPORT"]
      : [];
  m.set(
    "CMAKE_AUTOMOC_MACRO_NAMES",
    valueOf(["Q_OBJECT", "Q_GADGET", ...gadgets, "Q_NAMESPACE", "Q_NAMESPACE_EXPORT"]),
  );
  if (!m.declared("QT_DEFAULT_MAJOR_VERSION")) m.set("QT_DEFAULT_MAJOR_VERSION", String(major));
  for (const tool of ["moc", "rcc", "qmake"])
    m.set(`Qt${major}Core_${tool.toUpperCase()}_EXECUTABLE`, `Qt${major}::${tool}`);
  if (major === 5) return m.set("QT_MOC_EXECUTABLE", toolPath(qt, "moc"));
  m.set("QT_CMAKE_EXPORT_NAMESPACE", "Qt6");
  m.set("QT6_IS_SHARED_LIBS_BUILD", "ON");
  for (const prefix of ["QT_FEATURE", "QT_KNOWN_POLICY", "QT6_INSTALL"]) notePackage(m, prefix);
}

function useModule(m: Machine, qt: Qt, module: string): void {
  const { major } = qt.version;
  const prefix = `Qt${major}${module}`;
  const all = closure(major, module);
  const definitions = all.flatMap((one) => definitionsOf(one).slice(0, 1));
  importModule(m, qt, module);
  setVersionVariables(m, prefix, qt.version);
  m.set(`${prefix}_VERSION_STRING`, m.read(`${prefix}_VERSION`));
  m.set(`Qt${major}_${module}_FOUND`, "1");
  m.set(`${prefix}_LIBRARIES`, `Qt${major}::${module}`);
  m.set(
    `${prefix}_INCLUDE_DIRS`,
    valueOf([...new Set(all.flatMap((one) => includeDirsOf(m, qt, one)))]),
  );
  m.set(
    `${prefix}_PRIVATE_INCLUDE_DIRS`,
    valueOf(all.flatMap((one) => privateIncludeDirsOf(qt, one))),
  );
  m.set(`${prefix}_COMPILE_DEFINITIONS`, valueOf(definitions));
  m.set(`${prefix}_DEFINITIONS`, valueOf(definitions.map((name) => `-D${name}`)));
  setFolder(m, prefix, qt, prefix);
  if (module === "Core") useCore(m, qt);
  if (module === "Widgets") m.set(`${prefix}_UIC_EXECUTABLE`, `Qt${major}::uic`);
  if (module === "LinguistTools")
    for (const tool of ["lrelease", "lupdate"])
      m.set(`Qt${major}_${tool.toUpperCase()}_EXECUTABLE`, `Qt${major}::${tool}`);
}

/** A module that has been found is not set up again, unless Qt 6 is asked for it by its own name. */
function useModules(m: Machine, qt: Qt, wanted: string, again: boolean): void {
  const { major } = qt.version;
  for (const module of closure(major, wanted).reverse()) {
    const done = m.isDeclared(`Qt${major}${module}_LIBRARIES`) === ALWAYS;
    if (!done || (again && module === wanted)) useModule(m, qt, module);
  }
}

/** One Qt of each major version serves the whole project: the newest that any part asks for. */
function settleQt(m: Machine, asked: Version, install: QtInstall | undefined): Qt {
  const qt = m.model.qt.get(asked.major) ?? { version: install?.version ?? asked, install };
  const newer =
    asked.minor !== undefined &&
    (qt.version.minor === undefined ||
      compareVersions(versionText(asked), versionText(qt.version)) > 0);
  if (newer) qt.version = asked;
  if (!qt.install || newer) reportMissing(m, asked, qt.install);
  m.model.qt.set(asked.major, qt);
  return qt;
}

/** False where the package is not Qt 5 or Qt 6. */
export function findQt(m: Machine, request: PackageRequest): boolean {
  const chosen = chooseName(m, request);
  if (!chosen) return false;
  const { name, required } = request;
  const major = Number(chosen[1]);
  const asked = parseVersion(request.version, major);
  const known = m.model.qt.get(major);
  const install = known ? known.install : installsFor(m, major, request)[0];
  const modules = (chosen[2] ? [chosen[2]] : request.components).filter((one) => !isUnknown(one));
  const assumed = required || (m.assumeQt && (known !== undefined || m.model.qt.size === 0));
  const has = (module: string): Guard => {
    if (m.model.targets.has(`Qt${major}::${module}`) && known) return ALWAYS;
    if (install) return hasModule(m, install, module) ? ALWAYS : NEVER;
    return known ? isInstalled(m, `Qt${major}${module}`) : NEVER;
  };
  const version = known?.version ?? install?.version;
  const recent =
    version !== undefined && compareVersions(versionText(version), request.version ?? "0") >= 0;
  if (!assumed && !recent) {
    m.model.qtDeclined = true;
    m.set(`${name}_FOUND`, "0");
    return true;
  }
  // Under another name, Qt's files set the version and import nothing.
  const probe = request.names.length > 0 && name !== chosen[0];
  const qt =
    probe && !known ? { version: install?.version ?? asked, install } : settleQt(m, asked, install);
  const there = modules.map((module) => (assumed ? ALWAYS : has(module)));
  const found = there.reduce((all, one) => m.guards.and(all, one), ALWAYS);
  m.model.qtDeclined ||= found === NEVER;
  setVersionVariables(m, name, qt.version);
  setFolder(m, name, qt, chosen[0]);
  // The components that are there are set up even where another is missing.
  [...modules, ...request.optional].forEach((module, index) => {
    const again = major === 6 && chosen[2] !== undefined;
    if (!probe) m.when(there[index] ?? has(module), () => useModules(m, qt, module, again));
  });
  m.setTruth(`${name}_FOUND`, found, "1", "0");
  return true;
}

/** The Qt that a command belongs to, by the version in its name or else by Qt's own default. */
export function qtOfCommand(m: Machine, name = m.command): Qt | undefined {
  const major = /^qt([56])_/i.exec(name)?.[1] ?? m.text("QT_DEFAULT_MAJOR_VERSION");
  const { qt } = m.model;
  return qt.get(Number(major)) ?? (/^qt\d/i.test(name) ? undefined : [...qt.values()].at(-1));
}
