import type { Tool } from "../model/plan";

const BANNERS: Record<Tool, RegExp> = {
  moc: /^\*\* Created by: The Qt Meta Object Compiler version \d+ \(Qt ([\d.]+)/m,
  uic: /^(?:\*\*|##) Created by: Qt User Interface Compiler version ([\d.]+)/m,
  rcc: /^(?:\*\*|#) Created by: The Resource Compiler for Qt version ([\d.]+)/m,
};

/** The Qt version in the tool's banner, where the comments that start the text hold one. */
export function bannerVersion(text: string, tool: Tool): string | undefined {
  const comments = /^(?:\s*(?:\/\*[^]*?\*\/|#[# ].*))*/.exec(text)?.[0] ?? "";
  return BANNERS[tool].exec(comments)?.[1];
}
