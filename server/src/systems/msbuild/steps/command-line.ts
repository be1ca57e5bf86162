import type { Span } from "../../../model/place";

/** A word of a command, without its quotes. The span is in the script, with them. */
export interface Word extends Span {
  text: string;
}

const SEPARATOR = /\r|\n|&&?|\|\|?/y;
const REDIRECTION = /\d?>>?(?:&\d)?/y;

/** Splits a batch script into commands and words as cmd.exe does. `>` is a word of its own. */
export function splitCommands(script: string): Word[][] {
  const commands: Word[][] = [[]];
  for (let start = 0; start < script.length;) {
    SEPARATOR.lastIndex = REDIRECTION.lastIndex = start;
    if (SEPARATOR.test(script)) {
      commands.push([]);
      start = SEPARATOR.lastIndex;
    } else if (/\s/.test(script.charAt(start))) start++;
    else {
      const redirection = REDIRECTION.exec(script)?.[0];
      const word = redirection
        ? { text: redirection, start, end: start + redirection.length }
        : wordAt(script, start);
      commands.at(-1)?.push(word);
      start = word.end;
    }
  }
  return commands.filter((words) => words.length > 0);
}

function wordAt(script: string, start: number): Word {
  let text = "";
  let quoted = false;
  let end = start;
  for (; end < script.length; end++) {
    const character = script.charAt(end);
    if (quoted ? /[\r\n]/.test(character) : /[\s&|>]/.test(character)) break;
    // In `"$(IntDir)" -o`, the backslash that ends the folder is not meant as an escape.
    const escapes = character === "\\" && script[end + 1] === '"';
    if (escapes && !(quoted && /^\s?$/.test(script.charAt(end + 2)))) text += script.charAt(++end);
    else if (character === '"') quoted = !quoted;
    else text += character;
  }
  return { text, start, end };
}
