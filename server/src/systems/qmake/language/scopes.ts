import { NO, or, truthOf, UNKNOWN, YES, type Truth } from "../../../model/truth";
import { matchesWildcard } from "./patterns";
import { has, isKnown, some, type Value } from "./values";

/** Only the mkspec sets these, so a part of `CONFIG` that is unknown does not hold them. */
const SET_BY_MKSPEC =
  /^(?:win32|winrt|wince|unix|posix|linux|mac|macx|macos|osx|darwin|ios|tvos|watchos|uikit|android|wasm|emscripten|qnx|haiku|os2|symbian|solaris|\w*bsd|cygwin|msvc|mingw|gcc|clang|build_pass|host_build)$|^(?:win32|linux|macx|\w+bsd)-|[*?]/;

/** Whether a scope is entered: its name is in `CONFIG`, or is the name of the mkspec. */
export function isActive(name: string, config: Value, specs: readonly string[]): Truth {
  if (name === "true" || name === "false") return truthOf(name === "true");
  if (!isKnown(name)) return UNKNOWN;
  const wild = /[*?]/.test(name);
  const fits = (text: string): boolean => (wild ? matchesWildcard(name, text) : text === name);
  const fitting = specs.filter(fits).length;
  // `qtCompileTest(x)` sets `config_x`, often in a project further up.
  if (name.startsWith("config_")) return or(UNKNOWN, has(config, name));
  const bySpec = fitting === specs.length ? YES : fitting > 0 ? UNKNOWN : NO;
  const options = SET_BY_MKSPEC.test(name) ? config.filter((item) => isKnown(item.text)) : config;
  return or(
    bySpec,
    some(options, (text) => truthOf(fits(text))),
  );
}
