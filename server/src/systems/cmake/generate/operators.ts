/** The generator expressions whose value follows from their arguments alone. */
import { normalize } from "../../../files/paths";
import { HOLE } from "../configured";
import { compilePattern } from "../language/pattern";
import { compareVersions, isOff, splitList } from "../language/text";

export function bit(value: boolean): string {
  return value ? "1" : "0";
}

function comparisons(
  prefix: string,
  compare: (left: string, right: string) => number,
): Record<string, Operator> {
  const test =
    (holds: (order: number) => boolean): Operator =>
    ([left = "", right = ""]) =>
      bit(holds(compare(left, right)));
  return {
    [`${prefix}EQUAL`]: test((order) => order === 0),
    [`${prefix}LESS`]: test((order) => order < 0),
    [`${prefix}GREATER`]: test((order) => order > 0),
    [`${prefix}LESS_EQUAL`]: test((order) => order <= 0),
    [`${prefix}GREATER_EQUAL`]: test((order) => order >= 0),
  };
}

function filter([list = "", mode, source = ""]: string[]): string {
  const pattern = compilePattern(source);
  if (typeof pattern === "string") return HOLE;
  const kept = (element: string): boolean => !pattern.find(element) === (mode === "EXCLUDE");
  return splitList(list).filter(kept).join(";");
}

export function cIdentifier(text: string): string {
  return text.replace(/\W/g, "_").replace(/^\d/, "_$&");
}

type Operator = (args: string[]) => string;

export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries<Operator>({
    "ANGLE-R": () => ">",
    COMMA: () => ",",
    SEMICOLON: () => ";",
    QUOTE: () => '"',
    BOOL: ([text = ""]) => bit(!isOff(text)),
    NOT: ([condition]) => bit(condition === "0"),
    EQUAL: ([left, right]) => bit(Number(left) === Number(right)),
    ...comparisons("STR", (left, right) => Number(left > right) - Number(left < right)),
    ...comparisons("VERSION_", compareVersions),
    IN_LIST: ([element = "", list = ""]) => bit(splitList(list, true).includes(element)),
    JOIN: ([list = "", ...glue]) => splitList(list).join(glue.join(",")),
    REMOVE_DUPLICATES: ([list = ""]) => [...new Set(splitList(list, true))].join(";"),
    FILTER: filter,
    LOWER_CASE: (args) => args.join(",").toLowerCase(),
    UPPER_CASE: (args) => args.join(",").toUpperCase(),
    MAKE_C_IDENTIFIER: (args) => cIdentifier(args.join(",")),
    SHELL_PATH: ([path = ""]) => normalize(path),
  }),
);
