import { linesOf } from "../../files/lines";
import { basename, isCppSource, relative } from "../../files/paths";
import type { Reader } from "../../files/reader";
import { META_MACROS } from "../../model/facts";
import { placeIn } from "../../model/place";
import type { Omission } from "../../model/plan";
import { NO } from "../../model/truth";
import type { Need } from "../system";
import { scanForMacros } from "./scanner";
import { TOOL_OF, type Input, type List, type QmakeTarget } from "./target";

/** The list that a file belongs in. */
export function listFor({ tool, file }: Need): List {
  if (tool === "moc") return isCppSource(file) ? "SOURCES" : "HEADERS";
  return tool === "uic" ? "FORMS" : "RESOURCES";
}

/** A header in `SOURCES` does not count: it gives a `.moc` file, which nothing includes. */
export function listingOf(inputs: readonly Input[], need: Need): Input | undefined {
  const fitting = inputs.filter(
    ({ list, path }) =>
      path === need.file &&
      TOOL_OF[list] === need.tool &&
      (list !== "SOURCES" || isCppSource(path)),
  );
  return fitting.find((input) => input.certain) ?? fitting[0];
}

function whyNotFound({ file, macro }: Need, input: Input, reader: Reader): Omission {
  const scan = reader.derive(file, scanForMacros);
  if (input.list === "SOURCES" && scan?.macros.length) {
    const reason = "make runs moc on a source only where its `.moc` file is included";
    return { cause: "no-step", reason, place: input.place };
  }
  if (scan?.ignoring) {
    const reason = `a comment in \`${basename(file)}\` tells qmake to ignore the macro`;
    return { cause: "skipped", reason, place: placeIn(file, scan.ignoring) };
  }
  if (scan?.strayQuote) {
    const { line } = linesOf(reader.text(file) ?? "").positionAt(scan.strayQuote.start);
    const reason = `qmake takes the \`'\` on line ${line + 1} for the start of a literal, and misses the macro`;
    return { cause: "macro-unknown", reason, place: placeIn(file, scan.strayQuote) };
  }
  if (!macro || META_MACROS.has(macro.name) === false) {
    const what = macro ? `does not know that \`${macro.name}\` stands for one` : "finds none";
    const reason = `qmake looks for Qt's own meta macros by name, and ${what}`;
    return { cause: "macro-unknown", reason, place: input.place };
  }
  return {
    cause: "unknown",
    reason: `this qmake may not know \`${macro.name}\``,
    place: input.place,
  };
}

export function whyNot(target: QmakeTarget, need: Need, reader: Reader): Omission {
  const list = listFor(need);
  const name = `\`${relative(target.sourceDir, need.file)}\``;
  const input = listingOf(target.inputs, need);
  const perhapsListed =
    target.openLists.includes(list) || target.listedForOtherQt.includes(need.file);
  if (target.ownSteps || (!input && perhapsListed)) {
    return {
      cause: "unknown",
      reason: `target \`${target.name}\` may list ${name} where we cannot see`,
    };
  }
  const { place } = target;
  if (target.steps[need.tool].enabled === NO) {
    const module = need.tool === "uic" ? "widgets" : "core";
    const reason = `qmake runs ${need.tool} only with Qt's \`${module}\` module, which target \`${target.name}\` does not use`;
    return { cause: "switched-off", reason, place };
  }
  if (input) return whyNotFound(need, input, reader);
  const removal = listingOf(target.removed, need);
  if (removal) {
    const reason = `target \`${target.name}\` takes ${name} out of \`${removal.list}\` again`;
    return { cause: "not-listed", reason, place: removal.place };
  }
  return {
    cause: "not-listed",
    reason: `target \`${target.name}\` does not list ${name} in \`${list}\`, and qmake runs ${need.tool} on listed files only`,
    place:
      target.inputs.find((it) => it.list === list && it.place.file === target.projectFile)?.place ??
      place,
  };
}
