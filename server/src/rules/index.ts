import { configDrift } from "./configurations/config-drift";
import { configSpecificInclude } from "./configurations/config-specific-include";
import { stepOutputsMismatch } from "./configurations/step-outputs-mismatch";
import { hiddenFromCompiler } from "./coverage/hidden-from-compiler";
import { hiddenFromMoc } from "./coverage/hidden-from-moc";
import { moccedTwice } from "./coverage/mocced-twice";
import { notMocced } from "./coverage/not-mocced";
import { outputNotCompiled } from "./coverage/output-not-compiled";
import { duplicateMocInclude } from "./includes/duplicate-moc-include";
import { misplacedMocInclude } from "./includes/misplaced-moc-include";
import { missingMocInclude } from "./includes/missing-moc-include";
import { mocOutputCollision } from "./includes/moc-output-collision";
import { needlessMocInclude } from "./includes/needless-moc-include";
import { preferMocInclude } from "./includes/prefer-moc-include";
import { wrongMocInclude } from "./includes/wrong-moc-include";
import { staleMakefile } from "./build/stale-makefile";
import { buildFileError } from "./reading/build-file-error";
import { internalError } from "./reading/internal-error";
import { invalidConfig } from "./reading/invalid-config";
import { mocFailed } from "./reading/moc-failed";
import { qtNotFound } from "./reading/qt-not-found";
import { unreadableFile } from "./reading/unreadable-file";
import type { Rule } from "./rule";

export const rules: readonly Rule[] = [
  // Moc includes
  missingMocInclude,
  duplicateMocInclude,
  wrongMocInclude,
  misplacedMocInclude,
  needlessMocInclude,
  mocOutputCollision,
  preferMocInclude,
  // Is moc run, once?
  notMocced,
  moccedTwice,
  outputNotCompiled,
  hiddenFromMoc,
  hiddenFromCompiler,
  // qmake
  staleMakefile,
  // Visual Studio
  configDrift,
  configSpecificInclude,
  stepOutputsMismatch,
  // Reading the project
  buildFileError,
  qtNotFound,
  unreadableFile,
  invalidConfig,
  mocFailed,
  internalError,
];
