/** Hz. What every reader and run accepts. */
export const SAMPLE_RATES = { min: 1000, max: 768000 } as const;
