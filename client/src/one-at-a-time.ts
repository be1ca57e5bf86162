/**
 * Runs `work` one call at a time. Calls that come in the meantime share one further run, so the last
 * run always starts after the last call.
 */
export function oneAtATime(work: () => Promise<void>): () => Promise<void> {
  let current: Promise<unknown> = Promise.resolve();
  let next: Promise<void> | undefined;
  return () => {
    if (next) return next;
    next = current.then(() => {
      next = undefined;
      return work();
    });
    current = next.catch(() => undefined);
    return next;
  };
}
