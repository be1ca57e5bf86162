/** Past one of these, the file concerned gets a message and the rest is still checked. */
export const LIMITS = {
  /** Bytes in one file. */
  fileSize: 32 * 1024 * 1024,
  /** Depth of calls, includes, blocks, parentheses and XML elements. */
  nesting: 200,
  /** Commands or statements evaluated for one project. */
  steps: 2_000_000,
  /** Characters in one value. */
  stringLength: 16 * 1024 * 1024,
} as const;
