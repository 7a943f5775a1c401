/** What a kernel returns in place of a row. */
export const OUTCOME = { BREAKDOWN: -1, NOT_FINITE: -2 } as const;
