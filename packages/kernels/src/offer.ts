/** The places in a task's offer of a pivot: the entry, its row, the task's largest x, and the row's earlier entries. */
export const OFFER = { VALUE: 0, ROW: 1, GROWTH: 2, ENTRIES: 3 } as const;
