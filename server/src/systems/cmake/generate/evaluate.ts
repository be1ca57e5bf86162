/** Evaluates generator expressions for one configuration, with unknown as a value. */
import { LIMITS } from "../../../model/limits";
import { type ConfiguredTarget, HOLE, type Item, OUTSIDE } from "../configured";
import { splitList } from "../language/text";
import { depthAfter, type Expression, type Part, parseExpressions } from "./expressions";
import { bit, OPERATORS } from "./operators";

interface Evaluation {
  configuration: string;
  /** The target that is being built, which need not be the one that holds the property. */
  head: ConfiguredTarget;
  /** Whether `$<LINK_ONLY:…>` counts, rather than `$<COMPILE_ONLY:…>`. */
  linking: boolean;
  target(name: string): ConfiguredTarget | undefined;
  /** Absent where the property depends on itself. */
  property(target: ConfiguredTarget, name: string): Item[] | undefined;
}

/** Starts the text of a `$<TARGET_OBJECTS:…>`; the target's name follows. */
export const OBJECTS = "\uFDD1";

/** Starts each element of a list that an unknown condition adds. */
const MAYBE = "\uFDD0";
const UNSURE = new RegExp(`[${HOLE}${OUTSIDE}${MAYBE}]`);

type Form = (args: Part[][], evaluation: Evaluation) => string;

function maybe(list: string): string {
  return splitList(list)
    .map((element) => MAYBE + element)
    .join(";");
}

function textOf(items: readonly Item[]): string {
  return items.map((item) => (item.certain ? item.text : MAYBE + item.text)).join(";");
}

function value(parts: readonly Part[] | undefined, evaluation: Evaluation): string {
  const pieces = (parts ?? []).map((part) =>
    typeof part === "string" ? part : expressionValue(part, evaluation),
  );
  const whole = (index: number): boolean =>
    (pieces[index - 1] ?? ";").endsWith(";") && (pieces[index + 1] ?? ";").startsWith(";");
  const text = pieces.map((p, index) => (p.includes(MAYBE) && !whole(index) ? HOLE : p)).join("");
  return text.length > LIMITS.stringLength ? HOLE : text;
}

/** Where an expression takes arbitrary content, its commas are text. */
const content: Form = (args, evaluation) => args.map((arg) => value(arg, evaluation)).join(",");

function connective(decisive: string, neutral: string): Form {
  return (args, evaluation) => {
    const values = args.map((arg) => value(arg, evaluation));
    if (values.includes(decisive)) return decisive;
    return values.every((each) => each === neutral) ? neutral : HOLE;
  };
}

/** With no argument the fact itself, else whether one of the arguments names it. */
function query(fact: (evaluation: Evaluation) => string, ignoreCase = false): Form {
  const fold = (text: string): string => (ignoreCase ? text.toUpperCase() : text);
  return (args, evaluation) => {
    const actual = fact(evaluation);
    if (args.length === 0) return actual;
    const names = args.map((arg) => value(arg, evaluation));
    if (UNSURE.test(actual + names.join(""))) return HOLE;
    return bit(names.map(fold).includes(fold(actual)));
  };
}

function variable(name: string): Form {
  return query(({ head }) => {
    const items = head.directory.variable(name)?.items;
    return items?.length ? textOf(items) : HOLE;
  });
}

const choice: Form = ([condition, yes, no], evaluation) => {
  const holds = value(condition, evaluation);
  if (holds === "1" || holds === "0") return value(holds === "1" ? yes : no, evaluation);
  return maybe(`${value(yes, evaluation)};${value(no, evaluation)}`);
};

const languageAndId: Form = ([language, ...ids], evaluation) =>
  value(language, evaluation) === "CXX" ? variable("CMAKE_CXX_COMPILER_ID")(ids, evaluation) : "0";

const targetProperty: Form = (args, evaluation) => {
  const [first = "", second] = args.map((arg) => value(arg, evaluation));
  const target = second === undefined ? evaluation.head : evaluation.target(first);
  if (!target) return first.includes("::") ? OUTSIDE : HOLE;
  const name = second ?? first;
  return UNSURE.test(name) ? HOLE : textOf(evaluation.property(target, name) ?? []);
};

const targetExists: Form = (args, evaluation) => {
  const name = content(args, evaluation);
  const target = evaluation.target(name);
  if (target) return target.certain ? "1" : HOLE;
  return name.includes("::") || UNSURE.test(name) ? HOLE : "0";
};

const nameIfExists: Form = (args, evaluation) => {
  const exists = targetExists(args, evaluation);
  if (exists === "0") return "";
  return exists === "1" ? content(args, evaluation) : maybe(content(args, evaluation));
};

/** A property's text may hold the very expression that asked for it, so it is evaluated only once. */
const evaluateAgain: Form = (args, evaluation) => {
  const text = content(args, evaluation);
  return text.includes("GENEX_EVAL") ? HOLE : value(parseExpressions(text), evaluation);
};

const FORMS: ReadonlyMap<string, Form> = new Map(
  Object.entries<Form>({
    "0": () => "",
    "1": content,
    IF: choice,
    AND: connective("0", "1"),
    OR: connective("1", "0"),
    BUILD_INTERFACE: content,
    BUILD_LOCAL_INTERFACE: content,
    INSTALL_INTERFACE: () => "",
    TARGET_NAME: content,
    HOST_LINK: content,
    LINK_ONLY: (args, evaluation) => (evaluation.linking ? content(args, evaluation) : ""),
    COMPILE_ONLY: (args, evaluation) => (evaluation.linking ? "" : content(args, evaluation)),
    LINK_LIBRARY: (args, evaluation) => content(args.slice(1), evaluation).replaceAll(",", ";"),
    LINK_GROUP: (args, evaluation) => content(args.slice(1), evaluation).replaceAll(",", ";"),
    CONFIG: query(({ configuration }) => configuration, true),
    CONFIGURATION: (_, { configuration }) => configuration,
    PLATFORM_ID: variable("CMAKE_SYSTEM_NAME"),
    CXX_COMPILER_ID: variable("CMAKE_CXX_COMPILER_ID"),
    C_COMPILER_ID: variable("CMAKE_C_COMPILER_ID"),
    CXX_COMPILER_FRONTEND_VARIANT: variable("CMAKE_CXX_COMPILER_FRONTEND_VARIANT"),
    COMPILE_LANGUAGE: query(() => "CXX"),
    LINK_LANGUAGE: query(() => "CXX"),
    COMPILE_LANG_AND_ID: languageAndId,
    LINK_LANG_AND_ID: languageAndId,
    TARGET_PROPERTY: targetProperty,
    TARGET_EXISTS: targetExists,
    TARGET_NAME_IF_EXISTS: nameIfExists,
    TARGET_OBJECTS: (args, evaluation) => OBJECTS + content(args, evaluation),
    GENEX_EVAL: evaluateAgain,
    TARGET_GENEX_EVAL: ([name, ...rest], evaluation) => {
      const head = evaluation.target(value(name, evaluation));
      return head ? evaluateAgain(rest, { ...evaluation, head }) : HOLE;
    },
  }),
);

function expressionValue(expression: Expression, evaluation: Evaluation): string {
  const name = value(expression.name, evaluation);
  const form = FORMS.get(name);
  if (form) return form(expression.args, evaluation);
  if (UNSURE.test(name)) return maybe(content(expression.args, evaluation));
  const operator = OPERATORS.get(name);
  if (!operator) return HOLE;
  const args = expression.args.map((arg) => value(arg, evaluation));
  return args.some((arg) => UNSURE.test(arg)) ? HOLE : operator(args);
}

/** A list falls apart at each `;`, also inside an expression. This finds the runs that belong together. */
function wholeExpressions(items: readonly Item[]): [Item, ...Item[]][] {
  const runs: [Item, ...Item[]][] = [];
  let depth = 0;
  for (const item of items) {
    if (depth > 0) runs.at(-1)?.push(item);
    else runs.push([item]);
    depth = depthAfter(item.text, depth);
  }
  return runs;
}

function hasExpression(item: Item): boolean {
  return item.text.includes("$<");
}

/** An element keeps the origin of the item that spelled it, or else of the expression's start. */
export function evaluate(items: Item[], evaluation: Evaluation): Item[] {
  if (!items.some(hasExpression)) return items;
  return wholeExpressions(items).flatMap((run) => {
    const [first] = run;
    if (!hasExpression(first)) return run;
    const parts = parseExpressions(run.map((item) => item.text).join(";"));
    const spellers = new Map(run.map((item) => [item.text, item]));
    return splitList(value(parts, evaluation)).map((element) => {
      const text = element.replaceAll(MAYBE, "");
      const speller = spellers.get(text) ?? first;
      return { ...speller, text, certain: speller.certain && text === element };
    });
  });
}
