import { URI } from "vscode-uri";
import { normalize } from "../files/paths";

/** Absent for a document that is no file, such as an untitled one or a revision from Git. */
export function pathOf(uri: string): string | undefined {
  if (!/^file:/i.test(uri)) return undefined;
  const { authority, path } = URI.parse(uri);
  const isShare = authority !== "" && authority !== "localhost";
  return normalize(isShare ? `//${authority}${path}` : path.replace(/^\/(?=[A-Za-z]:)/, ""));
}

export function uriOf(path: string): string {
  return URI.file(path).toString();
}
