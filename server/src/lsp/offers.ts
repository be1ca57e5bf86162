import type { Command } from "vscode-languageserver";
import { linesOf } from "../files/lines";
import type { Action, Offer, Paragraph } from "../editor/prose";
import { ClientCommand, ServerCommand } from "./protocol";
import type { Session } from "./session";

type CommandName = keyof typeof ClientCommand;

function isClients({ options }: Session, id: string): boolean {
  return options.clientCommands?.includes(id) ?? false;
}

/** The client's own command where it has one, and else the server's. */
export function commandNamed(
  session: Session,
  name: CommandName,
  title: string,
  argument: object,
): Command | undefined {
  if (name !== "open" && !session.trusted) return undefined;
  const fallback = name === "preview" ? undefined : ServerCommand[name];
  const command = isClients(session, ClientCommand[name]) ? ClientCommand[name] : fallback;
  return command && { title, command, arguments: [argument] };
}

function commandOf(session: Session, title: string, action: Action): Command | undefined {
  const { documents } = session;
  if (action.kind === "open")
    return commandNamed(session, "open", title, documents.location(action.place));
  const uri = documents.uri(action.input);
  return commandNamed(
    session,
    action.kind,
    title,
    action.kind === "run" ? { files: [uri] } : { uri },
  );
}

/** Absent where the action cannot be had. An offer without one is only a label. */
export function lensCommand(session: Session, { label, action }: Offer): Command | undefined {
  // VS Code draws `$(name)` as an icon, and Visual Studio's paths are full of those.
  const title = label.replaceAll("`", "").replaceAll("$(", "$\u200b(").replace(/\s+/g, " ");
  return action ? commandOf(session, title, action) : { title, command: "" };
}

/** Names in backticks become code, and nothing else is left for Markdown to read. */
function escaped(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/`[^`]+`|[\\`*_[\]<>&#|~!$]/g, (match) => (match.length > 1 ? match : `\\${match}`));
}

function linkTarget(session: Session, action: Action): string | undefined {
  const command = commandOf(session, "", action);
  if (command && isClients(session, command.command)) {
    // VS Code decodes the arguments twice, so no percent sign may be left in them.
    const args = JSON.stringify(command.arguments).replaceAll("%", "\\u0025");
    return `command:${command.command}?${encodeURIComponent(args)}`;
  }
  if (action.kind !== "open") return undefined;
  const { file, start } = action.place;
  const line =
    start > 0 ? session.workspace.reader.derive(file, linesOf)?.positionAt(start).line : 0;
  return session.documents.uri(file) + (line ? `#L${line + 1}` : "");
}

function link(session: Session, { label, action }: Offer): string | undefined {
  const target = action && linkTarget(session, action);
  return target && `[${escaped(label)}](${target.replaceAll("(", "%28").replaceAll(")", "%29")})`;
}

export function markdownOf(session: Session, paragraphs: Paragraph[], offers: Offer[]): string {
  const part = (one: Paragraph[number]): string =>
    typeof one === "string" ? escaped(one) : (link(session, one) ?? escaped(one.label));
  const links = offers.flatMap((offer) => link(session, offer) ?? []).join(" · ");
  return [...paragraphs.map((paragraph) => paragraph.map(part).join("")), links]
    .join("\n\n")
    .trim();
}

export function plainTextOf(paragraphs: Paragraph[]): string {
  const part = (one: Paragraph[number]): string => (typeof one === "string" ? one : one.label);
  return paragraphs.map((paragraph) => paragraph.map(part).join("")).join("\n");
}
