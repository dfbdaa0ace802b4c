export interface SpectralPeak {
  readonly hz: number;
  /** In the units of the spectrum that it came from. */
  readonly amplitude: number;
}

export interface Candidate {
  readonly hz: number;
  readonly salience: number;
}
