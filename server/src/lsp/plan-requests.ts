import { commandLine } from "../editor/command-line";
import { compiledBy, labelOf, whyGenerated } from "../editor/outputs";
import { selectedTargets, selectedWork } from "../editor/selection";
import { targetsOfFile } from "../editor/targets-of-file";
import { qtSearchFor } from "../editor/tools";
import { explain } from "../explain/explain";
import type { Version } from "../model/project";
import type { Analysis } from "../plan/analysis";
import { Survey } from "../run/state";
import { distinct } from "../run/work";
import type { OpenProject } from "../workspace/views";
import type { Checking } from "./checking";
import type { OutputInfo, PassedOverInfo, ProjectInfo } from "./protocol";
import { requirePath, selectionOf } from "./scopes";
import type { Session } from "./session";

function versionText({ major, minor, patch }: Version): string {
  return [major, minor, patch].filter((part) => part !== undefined).join(".");
}

function projectInfo(session: Session, checking: Checking, open: OpenProject): ProjectInfo {
  const { documents, folders } = session;
  const { file, name, buildDir, configured, configuration, configurations, doubts } = open.project;
  const qt = open.project.targets.find((target) => target.qt)?.qt;
  return {
    uri: documents.uri(file),
    folder: folders.uriOfProject(open.project.sourceDir),
    name,
    system: open.system,
    buildDir,
    configured,
    configuration,
    configurations,
    qt: qt && { version: versionText(qt.version), installed: qt.install !== undefined },
    offersTargetsFile: open.build.automation !== undefined,
    targets: open.targets.map((analysis) => {
      const { name, kind, certain, qt, place } = analysis.target;
      const location = documents.location(place);
      return {
        name,
        kind,
        certain,
        usesQt: qt !== undefined,
        location,
        ...checking.tallies.get(analysis),
      };
    }),
    doubts: doubts.map(({ place, message, targets }) => ({
      location: documents.location(place),
      message,
      targets,
    })),
  };
}

function outputsOf({ workspace, documents }: Session, analysis: Analysis): OutputInfo[] {
  const survey = new Survey();
  return workspace.outputs(analysis).map((planned) => {
    const { job, certain } = planned;
    const { state, reason, exists } = survey.stateOf({ analysis, job });
    return {
      tool: job.tool,
      input: documents.uri(job.input),
      output: documents.uri(job.output),
      inputLabel: labelOf(analysis, job.input),
      outputLabel: labelOf(analysis, job.output),
      certain,
      exists,
      state,
      stateReason: reason,
      whyGenerated: whyGenerated(planned),
      compiledBy: compiledBy(analysis, planned),
      origin: documents.location(job.place),
      dependencies: job.dependencies.map(({ name, path }) => ({
        name,
        uri: path && documents.uri(path),
      })),
    };
  });
}

function passedOverOf({ workspace, documents }: Session, analysis: Analysis): PassedOverInfo[] {
  return workspace.passedOver(analysis).map(({ tool, input, finding }) => {
    const { code, severity, message, at, related = [] } = finding;
    return {
      tool,
      input: documents.uri(input),
      inputLabel: labelOf(analysis, input),
      code,
      severity,
      cause: message,
      location: documents.location(at),
      origin: related[0] && documents.location(related[0].place),
    };
  });
}

/** The requests that only read the plan. */
export function servePlan(session: Session, checking: Checking): void {
  const { workspace, documents, folders } = session;

  session.serve("moclens/projects", () =>
    workspace.projects().map((open) => projectInfo(session, checking, open)),
  );

  session.serve("moclens/outputs", (target) => {
    const analyses = selectedTargets(workspace, selectionOf(target));
    return {
      outputs: analyses.flatMap((analysis) => outputsOf(session, analysis)),
      passedOver: analyses.flatMap((analysis) => passedOverOf(session, analysis)),
    };
  });

  session.serve("moclens/targetsOfFile", ({ uri }) =>
    targetsOfFile(workspace, requirePath(uri)).map(({ analysis, generates }) => ({
      project: documents.uri(analysis.project.file),
      target: analysis.target.name,
      generates,
    })),
  );

  session.serve("moclens/commandLines", (scope) =>
    distinct(selectedWork(workspace, selectionOf(scope))).map((work) =>
      commandLine(work, workspace.host.platform),
    ),
  );

  session.serve("moclens/explain", async ({ log }, token) => {
    await session.settled(token);
    const { summary, causes } = explain(workspace, log);
    return {
      summary,
      causes: causes.map(({ at, related = [], finding, ...cause }) => ({
        ...cause,
        code: finding?.code,
        location: at && documents.location(at),
        related: related.map(({ place, message }) => ({
          location: documents.location(place),
          message,
        })),
      })),
    };
  });

  session.serve("moclens/qtSearch", ({ folder }) => {
    const [first = workspace.host.home] = folders.uris.keys();
    const { installs, searched } = qtSearchFor(workspace, folder ? requirePath(folder) : first);
    return {
      found: installs.map(({ version, prefix }) => ({ version: versionText(version), prefix })),
      searched,
    };
  });
}
