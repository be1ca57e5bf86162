import type { Edit } from "../../../model/finding";
import type { Configuration } from "../configuration";
import { addSteps, nameOutputs, wantingOutput } from "./add-steps";
import { compileOutputs, type Includes } from "./compile-outputs";
import { stepOf, type Session } from "./session";
import type { Writer } from "./writer";

function hasOwnStep(configuration: Configuration | undefined, input: string): boolean {
  if (configuration?.evaluation.automation) return true;
  const step = configuration && stepOf(configuration, input);
  return (
    step !== undefined &&
    (configuration?.steps ?? []).every(
      (other) => other.output !== step.output || other.input === step.input,
    )
  );
}

/**
 * Steps for the inputs in every configuration, and each output compiled in its own. `insisting` names
 * a configuration that is known to need them.
 */
export function generate(
  inputs: readonly string[],
  includes: Includes,
  session: Session,
  insisting?: string,
): Edit[] | undefined {
  const all = nameOutputs(inputs, session).map((wanted) => ({
    wanted,
    wanting: wantingOutput(wanted.input, session, insisting),
    plain: false,
  }));
  const write = (writer: Writer): Edit[] =>
    all.flatMap(({ wanted, wanting, plain }) => addSteps(wanted, wanting, session, writer, plain));
  // A copied step may depend on its model in ways that we did not foresee, so the result is read back.
  for (let attempt = 0; attempt < 2; attempt++) {
    const trial = session.newWriter();
    write(trial);
    const after = session.tryOut(trial.finish());
    const failed = all.filter(({ wanted, wanting }) =>
      wanting.some(
        ({ name }) =>
          !hasOwnStep(
            after.find((one) => one.name === name),
            wanted.input,
          ),
      ),
    );
    for (const one of failed) one.plain = true;
    if (failed.length > 0) continue;
    const writer = session.newWriter();
    const created = write(writer);
    for (const input of inputs) compileOutputs(input, includes, after, session, writer);
    return [...writer.finish(), ...created];
  }
  return undefined;
}
