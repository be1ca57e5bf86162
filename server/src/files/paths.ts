/**
 * Paths inside the engine are absolute, have `/` separators and an upper-case drive letter, on every
 * system. Visual Studio paths are read on Linux too, so nothing here asks which system it runs on.
 */

const ROOT = /^(?:[A-Za-z]:\/|\/\/[^/]+\/[^/]+\/?|\/)/;
const IRREGULAR = /\\|\/\/|\/\.\.?(?:\/|$)|^\.\.?(?:\/|$)|.\/$|^[a-z]:|^[A-Z]:$/;
// Paths are taken apart by the million, and a loop is several times quicker than `lastIndexOf`.
const SLASH = 47;
const BACKSLASH = 92;
const DOT = 46;

export function isAbsolute(path: string): boolean {
  return /^(?:[A-Za-z]:)?[/\\]/.test(path);
}

function rootOf(path: string): string {
  return ROOT.exec(path)?.[0] ?? "";
}

export function normalize(path: string): string {
  if (!IRREGULAR.test(path)) return path;
  const slashed = path
    .replaceAll("\\", "/")
    .replace(/^([A-Za-z]):(?:\/|$)/, (_, drive: string) => `${drive.toUpperCase()}:/`);
  const root = rootOf(slashed);
  const parts: string[] = [];
  for (const part of slashed.slice(root.length).split("/")) {
    if (part === "" || part === ".") continue;
    if (part !== "..") parts.push(part);
    else if (parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (!root) parts.push(part);
  }
  return root + parts.join("/") || ".";
}

/** `path` itself where it is absolute, else `path` below `base`. */
export function resolve(base: string, path: string): string {
  if (isAbsolute(path)) return normalize(path);
  return normalize(base.endsWith("/") ? base + path : `${base}/${path}`);
}

export function dirname(path: string): string {
  let slash = path.length - 1;
  while (slash >= 0 && path.charCodeAt(slash) !== SLASH) slash--;
  if (slash < 0) return ".";
  if (slash > 2 && !(path.charCodeAt(0) === SLASH && path.charCodeAt(1) === SLASH))
    return path.slice(0, slash);
  return path.slice(0, Math.max(slash, rootOf(path).length));
}

export function basename(path: string): string {
  let start = path.length;
  for (; start > 0; start--) {
    const code = path.charCodeAt(start - 1);
    if (code === SLASH || code === BACKSLASH) break;
  }
  return path.slice(start);
}

/** The last extension, with its dot. */
export function extension(path: string): string {
  const name = basename(path);
  let dot = name.length - 1;
  while (dot > 0 && name.charCodeAt(dot) !== DOT) dot--;
  return dot > 0 ? name.slice(dot) : "";
}

/** The file's name without its last extension. */
export function stem(path: string): string {
  const name = basename(path);
  return name.slice(0, name.length - extension(name).length);
}

/** Whether `path` is `directory` or lies below it. */
export function isInside(directory: string, path: string): boolean {
  if (!path.startsWith(directory)) return false;
  return (
    path.length === directory.length || directory.endsWith("/") || path[directory.length] === "/"
  );
}

/** Empty for the folder itself; absolute where the two are on different drives. */
export function relative(directory: string, path: string): string {
  if (rootOf(directory) !== rootOf(path)) return path;
  const from = directory.split("/").filter(Boolean);
  const to = path.split("/").filter(Boolean);
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/");
}

export function isCppSource(path: string): boolean {
  return /\.(?:C|M)$/.test(path) || /\.(?:cpp|cc|cxx|c\+\+|mm|cppm|ixx)$/i.test(path);
}

export function isCppHeader(path: string): boolean {
  return /\.(?:h|hh|hpp|hxx|h\+\+|hm|txx|inl|ipp|tpp)$/i.test(path);
}

/** moc's own test for whether its output should include the input. */
export function isHeaderToMoc(path: string): boolean {
  return /^(?:\.h|$)/i.test(extension(path));
}
