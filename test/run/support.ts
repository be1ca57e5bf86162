import { utimesSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { loadParser } from "../../server/src/cpp/members";
import { Survey } from "../../server/src/run/state";
import { workOf } from "../../server/src/run/work";
import { Workspace } from "../../server/src/workspace/workspace";

await loadParser();

export const FORM = '<ui version="4.0"><class>F</class><widget class="QWidget" name="F"/></ui>\n';
export const resources = (file) => `<RCC><qresource>\n<file>${file}</file>\n</qresource></RCC>\n`;

/** Reads a project on disk afresh. */
export function onDisk(root: string, settings = {}) {
  const workspace = new Workspace();
  workspace.setRoots([{ path: root, settings: { buildDir: `${root}/build`, ...settings } }]);
  return { workspace, work: workOf(workspace.projects().flatMap(({ targets }) => targets)) };
}

/** The reason for each output's state, by the output's name. */
export function states(root: string, settings = {}) {
  const survey = new Survey();
  const { work } = onDisk(root, settings);
  return Object.fromEntries(
    work.map((one) => [basename(one.job.output), survey.stateOf(one).reason]),
  );
}

/** Files are dated by a clock that lags a little. */
export function save(path: string, text: string) {
  writeFileSync(path, text);
  utimesSync(path, new Date(), new Date());
}
