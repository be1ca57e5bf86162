import { expect, test } from "vitest";
import { oneAtATime } from "../../client/src/one-at-a-time";

test("calls during a run share one more run, which starts after it, even if it fails", async () => {
  const events: string[] = [];
  const later: Promise<void>[] = [];
  const call = oneAtATime(async () => {
    events.push("start");
    const isFirst = events.length === 1;
    if (isFirst) later.push(call(), call(), call());
    await new Promise(setImmediate);
    events.push("end");
    if (isFirst) throw new Error("first");
  });
  await expect(call()).rejects.toThrow("first");
  await Promise.all(later);
  expect(events).toEqual(["start", "end", "start", "end"]);
});
