/** The upper one of two middle values, so it is always a value that occurs. */
export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
