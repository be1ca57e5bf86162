import { createHash } from "node:crypto";

/** Goes up when a new file would put its outputs elsewhere, or pick its inputs differently. */
export const FORMAT = 1;

const SEAL = /^<!-- Written by Moc Lens: format (\d+), checksum ([0-9a-f]+)\. -->\n/m;

/** Version control may change the line ends, and that is no edit. */
function checksum(text: string): string {
  return createHash("sha256").update(text.trimEnd()).digest("hex").slice(0, 16);
}

/** Adds the seal as the second line, after the XML declaration. */
export function sealed(text: string): string {
  const seal = `<!-- Written by Moc Lens: format ${FORMAT}, checksum ${checksum(text)}. -->\n`;
  return text.replace("\n", `\n${seal}`);
}

/** Absent where the file is not ours. */
export function readSeal(saved: string): { format: number; intact: boolean } | undefined {
  const text = saved.replaceAll("\r\n", "\n");
  const seal = SEAL.exec(text);
  if (!seal) return undefined;
  return { format: Number(seal[1]), intact: seal[2] === checksum(text.replace(SEAL, "")) };
}

/** An edited file may do anything, and is read like any other `.targets` file. */
export function isOurTargetsFile(text: string): boolean {
  const seal = readSeal(text);
  return seal?.format === FORMAT && seal.intact;
}
