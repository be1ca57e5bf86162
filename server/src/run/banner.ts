import * as fs from "node:fs";
import type { Tool } from "../model/plan";
import { bannerVersion } from "../plan/banners";

/** uic copies the form's licence comment above its banner. */
const HEAD_SIZE = 8192;

export type Authorship =
  | { by: "tool"; qtVersion?: string }
  | { by: "nobody" }
  /** It may be written by hand, so it is never deleted. */
  | { by: "unknown" };

function headOf(path: string): string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    if (!fs.fstatSync(descriptor).isFile()) return undefined;
    const head = Buffer.allocUnsafe(HEAD_SIZE);
    return head.toString("latin1", 0, fs.readSync(descriptor, head));
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** Who wrote an existing file, going by its first bytes. An empty file is by nobody. */
export function authorshipOf(path: string, tool: Tool): Authorship {
  const head = headOf(path);
  if (head === undefined) return { by: "unknown" };
  if (head === "") return { by: "nobody" };
  if (tool === "rcc" && head.startsWith("qres\0")) return { by: "tool" };
  const qtVersion = bannerVersion(head, tool);
  return qtVersion ? { by: "tool", qtVersion } : { by: "unknown" };
}
