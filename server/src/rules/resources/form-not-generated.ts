import type { OpenInclude } from "../../cpp/view";
import { basename, dirname, isInside, stem } from "../../files/paths";
import type { Report } from "../../model/finding";
import { type Place, placeIn } from "../../model/place";
import type { Job } from "../../model/plan";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { mayBeMadeElsewhere } from "../../plan/foreign-outputs";
import { listfile } from "../examples";
import { filesNamed, nearestName } from "../missing-files";
import { defineRule } from "../rule";
import { shown } from "../wording";

const FORM_HEADER = /(?:^|\/)ui_[^/]+\.h$/;

function formName(included: string): string {
  return `${stem(included).slice("ui_".length)}.ui`;
}

/** A listed form, or else the project's nearest one of that name. */
function findForm(analysis: Analysis, includer: string, included: string): string | undefined {
  const name = formName(included);
  const listed = analysis.target.files.find(({ path }) => basename(path) === name);
  const folders = dirname(includer).split("/");
  const shared = (path: string): number =>
    [...path.split("/"), ""].findIndex((part, index) => part !== folders[index]);
  return listed?.path ?? filesNamed(analysis, name).sort((a, b) => shared(b) - shared(a))[0];
}

function withoutForm(analysis: Analysis, at: Place, name: string): Report {
  const wanted = formName(name);
  const alike = analysis.target.files
    .map(({ path }) => basename(path))
    .find((each) => each.toLowerCase() === wanted.toLowerCase());
  const why = alike
    ? `the form is spelled \`${alike}\`, and letter case counts here`
    : `the project has no form \`${wanted}\``;
  return {
    at,
    message: `Nothing makes \`${name}\`, because ${why}.`,
    fixes: () => {
      const near = nearestName(analysis, dirname(at.file), wanted);
      if (!near?.endsWith(".ui")) return [];
      const text = `ui_${stem(near)}.h`;
      const edit = { ...at, start: at.end - 1 - basename(name).length, end: at.end - 1, text };
      return [{ title: `Change to "${text}"`, safe: false, edits: [edit] }];
    },
  };
}

function withForm(
  analysis: Analysis,
  at: Place,
  name: string,
  form: string,
  refused: boolean,
): Report | undefined {
  const need = { tool: "uic", file: form, include: { file: at.file, name } } as const;
  const { cause, reason, place } = analysis.whyNot(need);
  const known = cause !== "unknown" && cause !== "reported";
  if (!known && !refused) return undefined;
  return {
    at,
    message: `Nothing makes \`${name}\`: ${known ? reason : `\`${basename(form)}\` is not where it is sought`}.`,
    related: [
      {
        place: place ?? analysis.target.place,
        message: `The build of target \`${analysis.target.name}\`.`,
      },
    ],
    fixes: () => [analysis.edit({ kind: "generate", needs: [need] }) ?? []].flat(),
  };
}

/** The build makes it, in a folder where the compiler does not look. */
function outOfReach(analysis: Analysis, at: Place, name: string): Report | undefined {
  const job = analysis.plan.jobs.find(({ output }) => basename(output) === basename(name));
  if (!job?.certain) return undefined;
  const need = { tool: "uic", file: job.input, include: { file: at.file, name } } as const;
  return {
    at,
    message: `${job.mechanism} writes \`${basename(name)}\` to a folder in which the compiler does not look for \`${name}\`.`,
    related: [{ place: job.place, message: "uic is run here." }],
    fixes: () => [analysis.edit({ kind: "generate", needs: [need] }) ?? []].flat(),
  };
}

function unresolved(analysis: Analysis, { file, include }: OpenInclude): Report | undefined {
  const { name } = include;
  const at = placeIn(file.path, include.nameSpan);
  const makes = ({ plan }: Analysis): boolean =>
    plan.jobs.some(({ output }) => basename(output) === basename(name));
  if (makes(analysis)) return outOfReach(analysis, at, name);
  if (mayBeMadeElsewhere(analysis, name)) return undefined;
  const form = findForm(analysis, file.path, name);
  if (form) return withForm(analysis, at, name, form, false);
  // Without a form it may be a header of an installed library, or of another project.
  const usesForms = analysis.plan.jobs.some((job) => job.tool === "uic");
  const isOurs = isInside(analysis.project.sourceDir, file.path);
  return usesForms && isOurs && include.form === "quotes"
    ? withoutForm(analysis, at, name)
    : undefined;
}

/** An output that is named after its include can come from one form only. */
function* collisions(analysis: Analysis): Iterable<Report> {
  const first = new Map<string, Job>();
  for (const job of analysis.plan.jobs.filter(({ tool, certain }) => tool === "uic" && certain)) {
    const [other, at] = [first.get(job.output), job.countedIncludes[0]];
    if (!other) first.set(job.output, job);
    if (!other || !at || other.input === job.input || other.mechanism !== job.mechanism) continue;
    const folder = basename(dirname(job.input));
    const edit = { ...at, start: at.start + 1, end: at.start + 1, text: `${folder}/` };
    yield {
      at,
      message: `${shown(analysis, other.input)} and ${shown(analysis, job.input)} would both write \`${basename(job.output)}\`, so ${job.mechanism} stops.`,
      related: [{ place: other.place, message: "The other include." }],
      fixes: () =>
        /[ ">]/.test(folder)
          ? []
          : [{ title: `Put ${folder}/ before the name`, safe: false, edits: [edit] }],
    };
  }
}

export const formNotGenerated = defineRule({
  code: "form-not-generated",
  severity: "error",
  summary: "A file includes a `ui_*.h` that nothing makes.",
  page: {
    details:
      "The message names the cause: AUTOUIC is off, the form is neither beside the including file nor in `AUTOUIC_SEARCH_PATHS`, no step lists it, or there is no such form. AUTOUIC also stops at a hand-written `ui_*.h`, at one include text for two forms, and at an include inside a comment or `#if 0`.",
    prevents:
      '`AutoUic error: "main.cpp" includes the uic file "ui_form.h", but the user interface file "form.ui" could not be found`, or `ui_form.h: No such file or directory`.',
    fix: "The quick fix turns AUTOUIC on, adds the search path, or adds the form to the project's list of forms.",
    example: {
      "CMakeLists.txt": listfile("add_executable(app main.cpp form.ui)").replaceAll(
        "Core",
        "Widgets",
      ),
      "form.ui":
        '<ui version="4.0">\n  <class>Form</class>\n  <widget class="QWidget" name="Form"/>\n</ui>\n',
      "main.cpp": '#include "ui_form.h"\n\nint main() {}\n',
    },
  },
  *check(analysis) {
    const { plan, target, loose } = analysis;
    const seen = new Set<string>();
    for (const { kind, place, text, certain, mechanism } of plan.refusals) {
      if (kind !== "form-not-found") continue;
      seen.add(`${place.start} ${place.file}`);
      if (!certain) continue;
      const form = findForm(analysis, place.file, text);
      const report = form
        ? withForm(analysis, place, text, form, true)
        : withoutForm(analysis, place, text);
      const handWritten = !form && filesNamed(analysis, basename(text)).length > 0;
      const message = `${mechanism} takes \`${text}\` for the output of a form, and stops because there is no \`${formName(text)}\`.`;
      if (report) yield handWritten ? { at: place, message } : report;
    }
    yield* collisions(analysis);
    if (loose || !plan.complete || !target.compiler.includeDirsComplete) return;
    for (const open of analysis.units.flatMap((unit) => unit.openIncludes)) {
      if (open.output || open.active !== YES || !FORM_HEADER.test(open.include.name)) continue;
      const key = `${open.include.nameSpan.start} ${open.file.path}`;
      const report = seen.has(key) ? undefined : unresolved(analysis, open);
      seen.add(key);
      if (report) yield report;
    }
  },
});
