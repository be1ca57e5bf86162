import { Option } from "commander";
import { clean } from "../../run/clean";
import type { Command, ProjectFlags } from "../command";
import { Session } from "../session";
import { colors, counted, print, printable, printJson, shown } from "../terminal";

export const cleanCommand: Command<ProjectFlags & { dryRun?: boolean }> = {
  name: "clean",
  summary: "Delete the files that moc, uic and rcc generated",
  formats: ["text", "json"],
  options: [new Option("--dry-run", "list them, and delete nothing")],
  run(paths, { dryRun, ...flags }) {
    const { deleted, kept } = clean(new Session(paths, flags).work(), { dryRun });
    const verb = dryRun ? "Would delete" : "Deleted";
    if (flags.format === "json") {
      printJson({
        deleted: deleted.map(shown),
        kept: kept.map(({ path, reason }) => ({ file: shown(path), reason })),
      });
    } else {
      print([
        ...deleted.map((path) => `${verb} ${printable(shown(path))}`),
        ...kept.map(({ path, reason }) =>
          colors.yellow(printable(`Kept ${shown(path)}: ${reason}`)),
        ),
        colors.bold(`${verb} ${counted(deleted.length, "file")}.`),
      ]);
    }
    return Promise.resolve(kept.some(({ failed }) => failed) ? 1 : 0);
  },
};
