import { writeAutomation } from "../../workspace/automation";
import { UsageError, type Command, type ProjectFlags } from "../command";
import { Session } from "../session";
import { print, printable, printJson, shown } from "../terminal";

export const msbuildTargetsCommand: Command<ProjectFlags> = {
  name: "msbuild-targets",
  summary: "Write a .targets file that runs moc, uic and rcc in Visual Studio",
  formats: ["text", "json"],
  options: [],
  run(paths, flags) {
    const session = new Session(paths, flags);
    const results = writeAutomation(session.workspace, session.projects());
    if (results.length === 0) {
      throw new UsageError("This is no Visual Studio project. Name the .sln or .vcxproj file.");
    }
    if (flags.format === "json") {
      const files = results.map(({ file, outcome, imports, notes }) => ({
        file: shown(file),
        outcome,
        imports: imports.map(({ project, line }) => ({ project: shown(project), line })),
        notes,
      }));
      printJson({ files });
    } else print(results.flatMap(({ message }) => message.split("\n").map(printable)));
    const refused = results.some(({ outcome }) => outcome === "kept" || outcome === "failed");
    return Promise.resolve(refused ? 1 : 0);
  },
};
