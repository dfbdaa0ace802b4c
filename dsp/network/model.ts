/** The network has a row for each key of the piano. */
export const NOTES = 88;
export const LOWEST_NOTE = 21;
/** The integers that stand for 1. */
export const ACTIVATION_UNIT = 512;
export const WEIGHT_UNIT = 4096;
/** A feature enters the network as its byte divided by this. */
export const FEATURE_UNIT = 64;

/** Where a layer reads the one before it, relative to the frame and the row that it is computing. */
export type Tap = readonly [frames: number, semitones: number];

export interface FeatureLayout {
  readonly columns: readonly string[];
  /** One for each semitone from A0. */
  readonly rows: number;
  /** Seconds. */
  readonly hop: number;
}

export interface Layer {
  readonly inputWidth: number;
  readonly width: number;
  readonly rows: number;
  readonly taps: readonly Tap[];
  /** By tap, then input, then output. */
  readonly weights: Int16Array;
  /** One row that all rows share, or one for each. */
  readonly biases: Int16Array;
}

export interface Model {
  readonly features: FeatureLayout;
  readonly layers: readonly Layer[];
  /** The layer whose first output says which notes may be there at all, by being above 0. The others read as zeros from there on. */
  readonly gate?: number;
}

/** How many frames a layer reads before and after the one that it computes. */
export function reachOf({ taps }: Layer): { before: number; after: number } {
  const frames = taps.map(([frame]) => frame);
  return { before: Math.max(0, -Math.min(...frames)), after: Math.max(0, ...frames) };
}

export function lookAheadFrames(model: Model): number {
  return model.layers.reduce((sum, layer) => sum + reachOf(layer).after, 0);
}

/** Features run from 0 to 1. Training stores them as bytes, so the network rounds them in the same way. */
export function featureByte(feature: number): number {
  return feature > 0 ? (feature < 1 ? Math.fround(Math.fround(feature * 255) + 0.5) | 0 : 255) : 0;
}
