export const LIVE_PRESET = 'live';

/** Seconds. A host drops input that has waited longer, rather than fall further behind. */
export const LONGEST_WAIT = 0.25;
