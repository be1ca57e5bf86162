/** What the compiler, Qt's headers and the standard library define, as far as it decides an `#if`. */
import type { Platform, Qt } from "../model/project";
import { NO, UNKNOWN, YES, type Truth } from "../model/truth";
import type { Expansion } from "./condition";

const words = (text: string): ReadonlySet<string> => new Set(text.split(" "));

const ON: Record<Platform, ReadonlySet<string>> = {
  linux: words("__linux__ __linux __unix__ __unix __GNUC__ Q_OS_LINUX Q_OS_UNIX"),
  windows: words("_WIN32 Q_OS_WIN Q_OS_WIN32 Q_OS_WINDOWS"),
  macos: words("__APPLE__ __MACH__ __GNUC__ Q_OS_DARWIN Q_OS_MAC Q_OS_MACOS Q_OS_OSX Q_OS_UNIX"),
};

/** They depend on the compiler or the word size, which we do not know. */
const EITHER: Record<Platform, ReadonlySet<string>> = {
  linux: words("linux unix"),
  windows: words("_WIN64 WIN32 WIN64 _MSC_VER __GNUC__ __MINGW32__ __MINGW64__ Q_OS_WIN64"),
  macos: words("Q_OS_BSD4 Q_OS_MAC64 Q_OS_MACX Q_OS_DARWIN64 Q_OS_APPLE"),
};

const NAMES_A_PLATFORM =
  /^(?:Q_OS_\w+|_WIN(?:32|64|32_WCE)|WIN(?:32|64)|_MSC_VER|__(?:linux|unix)(?:__)?|__(?:APPLE|MACH|ANDROID|CYGWIN|EMSCRIPTEN|HAIKU|MINGW32|MINGW64|\w+BSD)__)$/;

/** Old code still tests Qt 4's window systems, and only QDoc defines its own macros. */
const NEVER_DEFINED = /^Q_(?:WS_|(?:CLANG_)?QDOC$)/;
/** Only a build sets them. */
const FROM_THE_BUILD = /^QT_(?:\w+_LIB|NO_KEYWORDS|NO_SIGNALS_SLOTS_KEYWORDS)$/;
const RESERVED =
  /^(?:_|Q_|QT|GL_|SIG[A-Z]+$|O_[A-Z]+$)|_(?:MAX|MIN)$|^(?:emit|signals|slots|foreach)$/;

/** Whether a macro that neither the build nor the project defines is defined; absent if we cannot tell by its name. */
export function predefined(name: string, platform: Platform): Truth | undefined {
  if (name === "__cplusplus" || ON[platform].has(name)) return YES;
  if (EITHER[platform].has(name)) return UNKNOWN;
  if (NAMES_A_PLATFORM.test(name) || NEVER_DEFINED.test(name)) return NO;
  if (/^QT_VERSION(?:_MAJOR|_MINOR|_PATCH|_CHECK)?$/.test(name)) return YES;
  return RESERVED.test(name) && !FROM_THE_BUILD.test(name) ? UNKNOWN : undefined;
}

/** Defined by Qt's headers, and so not before the first of them is included. */
export function comesWithQt(name: string): boolean {
  return /^(?:Q_OS_|QT_VERSION)/.test(name);
}

/** The version macros for the oldest and the newest Qt that may be in use; one table if it is known. */
export function qtVersionMacros(qt: Qt | undefined): ReadonlyMap<string, Expansion>[] {
  if (qt?.guessed) return qtVersionMacros(undefined);
  const { major, minor = 0, patch = 0 } = qt?.version ?? { major: 5 };
  const exact = qt?.install?.version.major === major && qt.install.version.minor === minor;
  const versions = [[major, minor, patch], ...(exact ? [] : [[qt ? major : 6, 255, 255]])];
  return versions.map(
    ([a, b, c]) =>
      new Map([
        ["QT_VERSION_CHECK", { parameters: ["a", "b", "c"], body: "((a)<<16|(b)<<8|(c))" }],
        ["QT_VERSION", { body: `QT_VERSION_CHECK(${a}, ${b}, ${c})` }],
        ["QT_VERSION_MAJOR", { body: `${a}` }],
        ["QT_VERSION_MINOR", { body: `${b}` }],
        ["QT_VERSION_PATCH", { body: `${c}` }],
      ]),
  );
}

const C_HEADERS = words(
  "assert ctype errno fcntl float inttypes limits locale math signal stdarg stddef stdint stdio stdlib string time unistd",
);

/** What an include that leads to no file of the project may define. */
export function installedHeaderKind(name: string): "qt" | "standard" | "other" {
  if (/^(?:Qt\w+\/.*|Q[A-Zt]\w*|q[a-z0-9]+\.h)$/.test(name)) return "qt";
  return /^[a-z_]+$/.test(name) || C_HEADERS.has(name.replace(/\.h$/, "")) ? "standard" : "other";
}
