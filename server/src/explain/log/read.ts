import { stripVTControlCharacters } from "node:util";
import { BUILDER_READERS } from "./builders";
import { COMPILER_READERS } from "./compilers";
import { LINKER_READERS } from "./linkers";
import type { Symptom } from "./symptom";

const READERS = [...BUILDER_READERS, ...LINKER_READERS, ...COMPILER_READERS];

/** Longer lines are commands or template names, whose tails say nothing. */
const LONGEST_LINE = 2000;
/** Later errors follow from earlier ones. */
const MOST_SYMPTOMS = 2000;

/** What CI servers, CMake Tools and MSBuild put before each line. */
const PREFIX = /^(?:\d{4}-\d\d-\d\dT[\d:.]+Z )?(?:\[(?:build|cmake)\] ?)?(?: *\d+(?::\d+)?>)?/;

const MAY_START_MESSAGE = /error|undefined|multiple def|duplicate|referenced|No rule|LNK|\bC\d{4}/i;

/** The errors in a build log, in their order. */
export function readLog(log: string): Symptom[] {
  const lines = log
    .split(/\r*\n|\r/)
    .map((line) =>
      stripVTControlCharacters(line.slice(0, LONGEST_LINE)).replace(PREFIX, "").trimEnd(),
    );
  const symptoms: Symptom[] = [];
  for (let at = 0; at < lines.length && symptoms.length < MOST_SYMPTOMS; at++) {
    if (!MAY_START_MESSAGE.test(lines[at] ?? "")) continue;
    for (const reader of READERS) {
      const message = reader(lines, at);
      if (!message) continue;
      symptoms.push(message.symptom);
      at += message.length - 1;
      break;
    }
  }
  return symptoms;
}
