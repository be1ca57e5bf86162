import { basename, dirname, isAbsolute, resolve } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { Place } from "../../model/place";
import type { Truth } from "../../model/truth";
import { environment, pathsMatching } from "./language/outside-functions";
import { hasWildcard } from "./language/patterns";
import { has, HOLE, isKnown, type Item, type Value } from "./language/values";
import type { Pass } from "./pass";

export interface Located {
  path: string;
  certain: boolean;
  place: Place;
  exists: boolean;
}

/** The variables of a project that has been read, as qmake's Makefile generator takes them. */
export class Variables {
  readonly sourceDir: string;
  readonly reader: Reader;
  readonly start: Place;

  constructor(readonly pass: Pass) {
    this.sourceDir = dirname(pass.file);
    this.reader = pass.machine.surroundings.reader;
    this.start = { file: pass.file, start: 0, end: 0 };
  }

  /** What the project has set, with the environment variables that make would expand. */
  list(name: string): Value {
    return (this.pass.machine.state.find(name) ?? []).map((item) => {
      if (!item.text.includes("$(")) return item;
      return {
        ...item,
        text: item.text.replace(/\$\((\w+)\)/g, (_, it: string) =>
          environment(this.pass.machine, it),
        ),
      };
    });
  }

  /** The strings that are known, whether or not they are certain. */
  texts(name: string): string[] {
    return this.list(name)
      .map((item) => item.text)
      .filter(isKnown);
  }

  isOpen(name: string): boolean {
    return this.list(name).some((item) => item.text.includes(HOLE));
  }

  /** The first string of a variable that holds one. */
  single(name: string, fallback: string): Item {
    const [item = { text: fallback, certain: true }] = this.list(name);
    return isKnown(item.text) ? item : { ...item, text: fallback, certain: false };
  }

  config(option: string): Truth {
    const options = this.list("CONFIG").filter((item) => isKnown(item.text));
    return has(options, option);
  }

  /** The files that a list names: beside the project, on `VPATH`, or in the build folder. */
  files(items: Value): Located[] {
    const bases = [this.sourceDir, ...this.texts("VPATH"), this.pass.buildDir];
    return items.flatMap(({ text, certain, place = this.start }): Located[] => {
      if (!isKnown(text)) return [];
      const candidates = (isAbsolute(text) ? [""] : bases).map((base) =>
        resolve(resolve(this.sourceDir, base), text),
      );
      const [first = text] = candidates;
      const found = candidates.find((path) => this.reader.isFile(path));
      if (found) return [{ path: found, certain, place, exists: true }];
      if (!hasWildcard(basename(text))) return [{ path: first, certain, place, exists: false }];
      return pathsMatching(this.reader, first)
        .filter((path) => this.reader.isFile(path))
        .map((path) => ({ path, certain, place, exists: true }));
    });
  }
}
