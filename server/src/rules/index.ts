import { staleMakefile } from "./build/stale-makefile";
import { buildFileError } from "./reading/build-file-error";
import { internalError } from "./reading/internal-error";
import { invalidConfig } from "./reading/invalid-config";
import { mocFailed } from "./reading/moc-failed";
import { qtNotFound } from "./reading/qt-not-found";
import { unreadableFile } from "./reading/unreadable-file";
import type { Rule } from "./rule";

export const rules: readonly Rule[] = [
  // qmake
  staleMakefile,
  // Reading the project
  buildFileError,
  qtNotFound,
  unreadableFile,
  invalidConfig,
  mocFailed,
  internalError,
];
