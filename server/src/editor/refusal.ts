/** A request that cannot be met, for a reason that the message tells the user. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly reason?: "untrusted" | "qt-not-found",
  ) {
    super(message);
  }
}
