import type { Location, Position, Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { linesOf } from "../files/lines";
import type { Reader } from "../files/reader";
import type { Place } from "../model/place";
import { uriOf } from "./uris";

export interface OpenFile {
  path: string;
  document: TextDocument;
}

/** The open files, and the way between the engine's places and the editor's locations. */
export class Documents {
  /** By URI, the last edited last. */
  private readonly open = new Map<string, OpenFile>();

  constructor(private readonly reader: Reader) {}

  set(file: OpenFile): void {
    this.open.delete(file.document.uri);
    this.open.set(file.document.uri, file);
  }

  get(uri: string): OpenFile | undefined {
    return this.open.get(uri);
  }

  delete(uri: string): void {
    this.open.delete(uri);
  }

  /** The last edited first. */
  all(): OpenFile[] {
    return [...this.open.values()].reverse();
  }

  /** The editor may know the file under another name, through a link or in another letter case. */
  find(path: string): OpenFile | undefined {
    const real = this.reader.real(path);
    return this.all().find((file) => this.reader.real(file.path) === real);
  }

  uri(path: string): string {
    return this.find(path)?.document.uri ?? uriOf(path);
  }

  offset(path: string, { line, character }: Position): number {
    return this.reader.derive(path, linesOf)?.offsetAt({ line, column: character }) ?? 0;
  }

  range({ file, start, end }: Place): Range {
    const lines = end > 0 ? this.reader.derive(file, linesOf) : undefined;
    const position = (offset: number): Position => {
      const { line, column } = lines?.positionAt(offset) ?? { line: 0, column: 0 };
      return { line, character: column };
    };
    return { start: position(start), end: position(end) };
  }

  location(place: Place): Location {
    return { uri: this.uri(place.file), range: this.range(place) };
  }
}
