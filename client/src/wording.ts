// VS Code reads markup in most places that show text. Names from a project must stay text.

/** For notifications, which turn `[text](command:…)` into a link. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

/** For the status bar and quick picks, which turn `$(name)` into an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}

/** Markdown that shows the text as it is, with what stands in backticks as code. */
export function toMarkdown(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/`+([^`]+)`+|[!-/:-@[-`{-~]/g, (match, code?: string) =>
      code === undefined ? `\\${match}` : `<code>${toMarkdown(code)}</code>`,
    );
}

export function withoutBackticks(text: string): string {
  return text.replaceAll("`", "");
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
