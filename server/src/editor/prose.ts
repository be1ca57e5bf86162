import type { Place } from "../model/place";

/** Something that the user can have done with a click. */
export type Action =
  | { kind: "open"; place: Place }
  | { kind: "run"; input: string }
  | { kind: "preview"; input: string };

export interface Offer {
  label: string;
  action?: Action;
}

/** Text is plain, with names in backticks. A front end escapes it for its own markup. */
export type Paragraph = (string | Offer)[];

export function opening(label: string, file: string): Offer {
  return { label, action: { kind: "open", place: { file, start: 0, end: 0 } } };
}
