import { isCppSource, isHeaderToMoc } from "../../files/paths";
import type { Fix } from "../../model/finding";
import type { Analysis } from "../../plan/analysis";
import { gapsOf, type Gap } from "../../plan/gaps";
import { automocProgram, COUNTER_HEADER, COUNTER_MAIN } from "../examples";
import { defineRule } from "../rule";
import { missingMetaObject } from "../wording";

function fixesFor(analysis: Analysis, { owner, need }: Gap): Fix[] {
  // Listing a source that another includes would compile it twice, and its output would not include it.
  const isListed = owner.target.files.some(({ path }) => path === need.file);
  if (!isHeaderToMoc(need.file) && !(isListed && isCppSource(need.file))) return [];
  const one = owner.edit({ kind: "generate", needs: [need] });
  const needs = gapsOf(analysis).flatMap((gap) => (gap.owner === owner ? [gap.need] : []));
  const all = one && needs.length > 1 ? owner.edit({ kind: "generate", needs }) : undefined;
  if (!one) return [];
  if (!all || all.title === one.title) return [one];
  const title = `Run moc on all ${needs.length} files that need it in target ${owner.target.name}`;
  return [one, { ...all, title, reach: "target" }];
}

export const notMocced = defineRule({
  code: "not-mocced",
  severity: "error",
  summary: "A target compiles a meta class, and neither it nor what it links runs moc on it.",
  page: {
    details:
      "The message names the cause: the header is not listed, AUTOMOC is off or set too late, `SKIP_AUTOMOC`, the macro does not start its line, a wrapper macro is not in `AUTOMOC_MACRO_NAMES`, policy CMP0071 or CMP0100, an interface library, or no build step.\n\nIt is an error where linked code creates the class, defines its constructor or touches its meta object, and otherwise a warning. Nothing is reported for installed headers, or where a list that is unknown to us may hold the header; but a macro that does not start its line is a warning even there.",
    prevents:
      "`undefined reference to vtable for Counter`, or `LNK2001: unresolved external symbol … metaObject`.",
    fix: "The quick fix makes the edit for that cause, in the target that implements the class.",
    example: {
      "CMakeLists.txt": automocProgram("main.cpp"),
      "counter.h": COUNTER_HEADER,
      "main.cpp": COUNTER_MAIN,
    },
  },
  *check(analysis) {
    for (const gap of gapsOf(analysis)) {
      const { cause, reason, place = gap.owner.target.place } = gap.omission;
      if (cause === "output-unused") continue;
      const related = [{ place, message: `The build of target \`${gap.owner.target.name}\`.` }];
      yield {
        ...missingMetaObject(gap.meta, gap.use, reason, related),
        fixes: () => fixesFor(analysis, gap),
      };
    }
  },
});
