import type { Reader } from "../../files/reader";
import type { Project } from "../../model/project";
import type { Analysis } from "../../plan/analysis";
import { Survey, type Freshness } from "../../run/state";
import type { Work } from "../../run/work";
import type { OpenProject, PassedOver } from "../../workspace/views";
import type { Command } from "../command";
import { diagnosticOf } from "../formats/json";
import { linkTo, locate } from "../formats/location";
import { findingLines } from "../formats/text";
import { Session } from "../session";
import { colors, counted, print, printable, printJson, shown } from "../terminal";

interface Output extends Work, Freshness {
  certain: boolean;
}

interface TargetView {
  name: string;
  outputs: Output[];
  passedOver: PassedOver[];
}

interface ProjectView extends Pick<OpenProject, "system" | "project"> {
  targets: TargetView[];
  doubts: Project["doubts"];
}

const PAINTS: Record<Freshness["state"], (text: string) => string> = {
  "up-to-date": colors.green,
  "not-generated": colors.dim,
  deleted: colors.yellow,
  "out-of-date": colors.yellow,
  empty: colors.yellow,
  failed: colors.red,
};

function viewsOf(session: Session): ProjectView[] {
  const survey = new Survey();
  const targetView = (analysis: Analysis): TargetView => ({
    name: analysis.target.name,
    outputs: session.work([analysis]).map((work) => ({
      ...work,
      ...survey.stateOf(work),
      certain: work.job.certain && analysis.target.certain,
    })),
    passedOver: session.workspace.passedOver(analysis).filter(({ input }) => session.covers(input)),
  });
  return session.projects().map((open) => {
    const { system, project } = open;
    const targets = session.targets([open]).map(targetView);
    const names = new Set(targets.map(({ name }) => name));
    const doubts = project.doubts.filter((one) => one.targets?.some((t) => names.has(t)) ?? true);
    return { system, project, targets, doubts };
  });
}

function planJson(reader: Reader, views: ProjectView[]): object {
  const targets = views.flatMap((view) => view.targets);
  return {
    outputs: targets.flatMap(({ name, outputs }) =>
      outputs.map(({ job, certain, state, reason }) => ({
        tool: job.tool,
        target: name,
        input: shown(job.input),
        output: shown(job.output),
        certain,
        state,
        stateReason: reason,
        mechanism: job.mechanism,
        reason: job.reason,
      })),
    ),
    passedOver: targets.flatMap(({ name, passedOver }) =>
      passedOver.map(({ tool, input, finding: { code, message } }) => {
        return { tool, target: name, input: shown(input), code, message };
      }),
    ),
    doubts: views.flatMap(({ doubts }) =>
      doubts.map(({ place, message, targets }) => ({ ...locate(reader, place), message, targets })),
    ),
    projects: views.map(
      ({ system, project: { name, file, buildDir, configured, configuration } }) => {
        return {
          name,
          system,
          file: shown(file),
          buildDir: shown(buildDir),
          configured,
          configuration,
        };
      },
    ),
  };
}

function targetLines(reader: Reader, { name, outputs, passedOver }: TargetView): string[] {
  if (outputs.length + passedOver.length === 0) return [];
  const label = (path: string): string => printable(shown(path));
  const width = Math.min(
    48,
    outputs.reduce((most, { job }) => Math.max(most, label(job.input).length), 0),
  );
  return [
    "",
    `Target ${colors.bold(printable(name))}`,
    ...outputs.map(({ job: { tool, input, output }, state, reason, certain }) => {
      const said = PAINTS[state](`(${printable(reason)}${certain ? "" : "; uncertain"})`);
      return `  ${tool}  ${label(input).padEnd(width)} -> ${label(output)}  ${said}`;
    }),
    ...passedOver.map(({ tool, finding }) => {
      const where = linkTo(reader, finding.at);
      return `  ${tool}  ${where}: ${colors.red("passed over:")} ${printable(finding.message)}`;
    }),
  ];
}

function projectLines(reader: Reader, view: ProjectView): string[] {
  const { name, file, configuration, buildDir, configured } = view.project;
  const facts = [view.system, shown(file), configuration].filter(Boolean).join(", ");
  const doubts = view.doubts.map(
    ({ place, message }) => `  ${linkTo(reader, place)}: ${printable(message)}`,
  );
  return [
    `Project ${colors.bold(printable(name))} (${printable(facts)})`,
    `Build folder: ${printable(shown(buildDir))}${configured ? "" : " (not configured)"}`,
    ...view.targets.flatMap((target) => targetLines(reader, target)),
    ...(doubts.length > 0 ? ["", "Not known without running the build system:", ...doubts] : []),
    "",
  ];
}

function summary(views: ProjectView[]): string {
  const targets = views.flatMap((view) => view.targets);
  const outputs = targets.flatMap((target) => target.outputs);
  const passedOver = targets.flatMap((target) => target.passedOver).length;
  const states = Object.keys(PAINTS).flatMap((state) => {
    const count = outputs.filter((output) => output.state === state).length;
    return count > 0 ? [`${count} ${state.replaceAll("-", " ")}`] : [];
  });
  const all =
    counted(outputs.length, "output") + (outputs.length ? `: ${states.join(", ")}.` : ".");
  return passedOver > 0 ? `${all} ${passedOver} passed over; see "moclens check".` : all;
}

export const planCommand: Command = {
  name: "plan",
  summary: "List every generated file, with its input, target and state",
  formats: ["text", "json"],
  async run(paths, flags) {
    const session = await Session.forChecking(paths, flags);
    const { reader } = session.workspace;
    const views = viewsOf(session);
    const errors = session.buildErrors();
    if (flags.format === "json") {
      const diagnostics = errors.map((finding) => diagnosticOf(reader, finding));
      printJson({ ...planJson(reader, views), diagnostics });
    } else {
      print([
        ...views.flatMap((view) => projectLines(reader, view)),
        ...errors.flatMap((finding) => findingLines(reader, finding)),
        colors.bold(summary(views)),
      ]);
    }
    return 0;
  },
};
