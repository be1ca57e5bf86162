import { generatedNameClash } from "./build/generated-name-clash";
import { needlessAutomoc } from "./build/needless-automoc";
import { staleMakefile } from "./build/stale-makefile";
import { wrapCppMisuse } from "./build/wrap-cpp-misuse";
import { badProperty } from "./classes/bad-property";
import { badQObjectBase } from "./classes/bad-qobject-base";
import { badSection } from "./classes/bad-section";
import { missingQNamespace } from "./classes/missing-q-namespace";
import { missingQObject } from "./classes/missing-q-object";
import { propertyIncompleteType } from "./classes/property-incomplete-type";
import { propertyUnknownMember } from "./classes/property-unknown-member";
import { signalDefined } from "./classes/signal-defined";
import { slotUndefined } from "./classes/slot-undefined";
import { undeclaredInterface } from "./classes/undeclared-interface";
import { unsupportedMetaClass } from "./classes/unsupported-meta-class";
import { unsupportedSignature } from "./classes/unsupported-signature";
import { configDrift } from "./configurations/config-drift";
import { configSpecificInclude } from "./configurations/config-specific-include";
import { stepOutputsMismatch } from "./configurations/step-outputs-mismatch";
import { hiddenFromCompiler } from "./coverage/hidden-from-compiler";
import { hiddenFromMoc } from "./coverage/hidden-from-moc";
import { moccedTwice } from "./coverage/mocced-twice";
import { notMocced } from "./coverage/not-mocced";
import { outputCannotCompile } from "./coverage/output-cannot-compile";
import { outputNotCompiled } from "./coverage/output-not-compiled";
import { dependFileMissing } from "./dependencies/depend-file-missing";
import { dependFilterIgnored } from "./dependencies/depend-filter-ignored";
import { dependFilterInvalid } from "./dependencies/depend-filter-invalid";
import { dependUntracked } from "./dependencies/depend-untracked";
import { pluginMetadataInvalid } from "./dependencies/plugin-metadata-invalid";
import { duplicateMocInclude } from "./includes/duplicate-moc-include";
import { misplacedMocInclude } from "./includes/misplaced-moc-include";
import { missingMocInclude } from "./includes/missing-moc-include";
import { mocOutputCollision } from "./includes/moc-output-collision";
import { needlessMocInclude } from "./includes/needless-moc-include";
import { preferMocInclude } from "./includes/prefer-moc-include";
import { wrongMocInclude } from "./includes/wrong-moc-include";
import { buildFileError } from "./reading/build-file-error";
import { internalError } from "./reading/internal-error";
import { invalidConfig } from "./reading/invalid-config";
import { mocFailed } from "./reading/moc-failed";
import { qtNotFound } from "./reading/qt-not-found";
import { unreadableFile } from "./reading/unreadable-file";
import { formNotGenerated } from "./resources/form-not-generated";
import { resourceFileMissing } from "./resources/resource-file-missing";
import { resourceNotCompiled } from "./resources/resource-not-compiled";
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
  outputCannotCompile,
  hiddenFromMoc,
  hiddenFromCompiler,
  generatedNameClash,
  needlessAutomoc,
  wrapCppMisuse,
  // Files that moc depends on
  dependFileMissing,
  dependUntracked,
  dependFilterInvalid,
  dependFilterIgnored,
  pluginMetadataInvalid,
  // Forms and resources
  formNotGenerated,
  resourceNotCompiled,
  resourceFileMissing,
  // Classes
  missingQObject,
  unsupportedMetaClass,
  badQObjectBase,
  badSection,
  signalDefined,
  slotUndefined,
  unsupportedSignature,
  badProperty,
  propertyUnknownMember,
  propertyIncompleteType,
  undeclaredInterface,
  missingQNamespace,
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
