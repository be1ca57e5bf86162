import { cmake } from "./cmake";
import { msbuild } from "./msbuild";
import { qmake } from "./qmake";
import type { BuildSystem } from "./system";

export const systems: readonly BuildSystem[] = [
  // In a folder that has several kinds of project, the first of these is opened.
  cmake,
  qmake,
  msbuild,
];
