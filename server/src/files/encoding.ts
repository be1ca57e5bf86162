import { isAscii, isUtf8 } from "node:buffer";
import type * as Iconv from "@vscode/iconv-lite-umd";

/** How a file is saved. Encoding its text this way gives back exactly its bytes. */
export interface Encoding {
  name: string;
  bom: boolean;
}

export interface Decoded {
  text: string;
  encoding: Encoding;
}

const UTF8: Encoding = { name: "utf8", bom: false };
const MARKS = [
  { name: "utf8", bytes: Buffer.from([0xef, 0xbb, 0xbf]) },
  { name: "utf16le", bytes: Buffer.from([0xff, 0xfe]) },
  { name: "utf16be", bytes: Buffer.from([0xfe, 0xff]) },
];

function iconv(): typeof Iconv {
  // Its tables take longer to load than most projects take to read, and few files need them.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require("@vscode/iconv-lite-umd") as typeof Iconv;
}

function toText(bytes: Buffer, name: string): string {
  if (name === "utf8" || name === "utf16le" || name === "latin1") return bytes.toString(name);
  if (name === "utf16be") return Buffer.from(bytes).swap16().toString("utf16le");
  return iconv().decode(bytes, name);
}

function toBytes(text: string, name: string): Buffer {
  if (name === "utf8" || name === "utf16le" || name === "latin1") return Buffer.from(text, name);
  if (name === "utf16be") return Buffer.from(text, "utf16le").swap16();
  return Buffer.from(iconv().encode(text, name));
}

function losslessText(bytes: Buffer, name: string): string | undefined {
  const text = toText(bytes, name);
  return toBytes(text, name).equals(bytes) ? text : undefined;
}

/** Source text is mostly ASCII, so in UTF-16 nearly every second byte is zero. */
function unmarkedUtf16(head: Buffer): string | undefined {
  let even = 0;
  let odd = 0;
  for (let index = 0; index + 1 < head.length; index += 2) {
    if (head[index] === 0) even++;
    if (head[index + 1] === 0) odd++;
  }
  if (odd > head.length / 4 && even < odd / 8) return "utf16le";
  return even > head.length / 4 && odd < even / 8 ? "utf16be" : undefined;
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/**
 * Nothing marks a code page. What matters is the width of each character, and that a second byte is
 * not taken for `\`; so the two-byte pages are told apart, and every one-byte page is read as 1252.
 */
function legacyEncoding(bytes: Buffer): string {
  const raw = bytes.toString("latin1");
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/.exec(raw)?.[1];
  if (declared && !/^utf/i.test(declared) && iconv().encodingExists(declared)) {
    if (losslessText(bytes, declared) !== undefined) return declared;
  }
  const japanese = losslessText(bytes, "shiftjis") ?? "";
  const inWords = (japanese.match(/[\u3001-\u30ff\u4e00-\u9fff]{2,}/g) ?? []).join("").length;
  const shiftJisLeads = count(raw, /[\x81-\x9f]/g);
  if (shiftJisLeads > 0 && inWords * 2 > count(japanese, /[\u0080-\uffff]/g)) return "shiftjis";
  const paired = count(raw, /[\x81-\xfe]{2}/g) * 2;
  const mostlyPairs = paired >= 0.9 * count(raw, /[\x80-\xff]/g);
  if (mostlyPairs && losslessText(bytes, "gbk") !== undefined) return "gbk";
  return losslessText(bytes, "windows1252") === undefined ? "latin1" : "windows1252";
}

function decodeAs(body: Buffer, name: string, bom: boolean): Decoded {
  if (name.startsWith("utf16") && body.length % 2 === 1) {
    throw new Error("it is UTF-16, and ends in the middle of a character");
  }
  return { text: toText(body, name), encoding: { name, bom } };
}

/** Throws, naming the cause, where the bytes are no text. */
export function decode(bytes: Buffer): Decoded {
  const mark = MARKS.find(({ bytes: mark }) => mark.every((byte, index) => bytes[index] === byte));
  const body = mark ? bytes.subarray(mark.bytes.length) : bytes;
  const head = body.subarray(0, 4096);
  if (mark?.name === "utf16le" && body[0] === 0 && body[1] === 0) throw new Error("it is UTF-32");
  if (mark && mark.name !== "utf8") return decodeAs(body, mark.name, true);
  if (head.includes(0)) {
    const name = unmarkedUtf16(head);
    if (!name) throw new Error("it is a binary file");
    return decodeAs(body, name, false);
  }
  if (!mark && isAscii(body)) return { text: body.toString("latin1"), encoding: UTF8 };
  return decodeAs(body, isUtf8(body) ? "utf8" : legacyEncoding(body), mark !== undefined);
}

/** Throws where the text holds a character that the encoding lacks. */
export function encode(text: string, { name, bom }: Encoding): Buffer {
  const body = toBytes(text, name);
  if (toText(body, name) !== text) {
    throw new Error(`the new text has a character that its encoding, ${name}, cannot hold`);
  }
  const mark = MARKS.find((mark) => mark.name === (name.startsWith("utf16") ? name : "utf8"));
  return bom && mark ? Buffer.concat([mark.bytes, body]) : body;
}
