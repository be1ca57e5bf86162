// The programs that the tests run, and the Debian packages that hold them.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const PROGRAMS = {
  cmake: "cmake",
  ninja: "ninja-build",
  make: "make",
  "g++": "g++",
  git: "git",
  qmake6: "qmake6",
  qmake: "qt5-qmake",
  xbuild: "mono-xbuild",
  chromium: "chromium",
  rg: "ripgrep",
};
const LIBRARIES = [
  "qt6-base-dev",
  "qt6-declarative-dev",
  "qt6-tools-dev",
  "qt6-l10n-tools",
  "qtbase5-dev",
  "qttools5-dev",
  "qttools5-dev-tools",
  "extra-cmake-modules",
];

function isOnPath(program) {
  const names = [program, `${program}.exe`];
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.some((folder) => names.some((name) => existsSync(join(folder, name))));
}

function isInstalled(name) {
  const query = spawnSync("dpkg-query", ["-W", "-f=${Status}", name], { encoding: "utf8" });
  return query.stdout === "install ok installed";
}

function aptGet(...args) {
  const command = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args];
  const [program, ...rest] = process.getuid() === 0 ? command : ["sudo", ...command];
  if (spawnSync(program, rest, { stdio: "inherit" }).status !== 0) {
    throw new Error(`Could not run: apt-get ${args.join(" ")}`);
  }
}

/** Installs what is missing on Debian and Ubuntu; elsewhere, names it. */
export function installSystemPackages() {
  const programs = Object.keys(PROGRAMS).filter((program) => !isOnPath(program));
  if (!isOnPath("apt-get")) {
    if (programs.length === 0) return;
    throw new Error(
      `The tests need these programs on the PATH: ${programs.join(", ")}.\n` +
        `They also need what Debian packages as: ${LIBRARIES.join(", ")}.`,
    );
  }
  const missing = [
    ...programs.map((program) => PROGRAMS[program]),
    ...LIBRARIES.filter((name) => !isInstalled(name)),
  ];
  if (missing.length === 0) return;
  console.log(`Installing ${missing.join(", ")}…`);
  aptGet("update");
  aptGet("install", "-y", "--no-install-recommends", ...missing);
}
