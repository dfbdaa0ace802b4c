import { MIDI_NOTES } from './pitch-scale.ts';

/** The state after the last MIDI note. */
export const REST = MIDI_NOTES;
const STATES = MIDI_NOTES + 1;
/** The predecessor of a note that goes on. Any other means that it starts, even if it follows itself. */
const HELD = 255;

export interface PathStep {
  /** A MIDI note, or `REST`. */
  readonly state: number;
  readonly starts: boolean;
}

/** Viterbi's search for the best succession of single notes and rests, which decides each frame a fixed time later. */
export class MelodyPath {
  readonly #lag: number;
  readonly #scores = new Float64Array(STATES).fill(-Infinity).fill(0, REST);
  /** For each undecided frame, each state's predecessor. */
  readonly #steps: Uint8Array[] = [];

  constructor(lagFrames: number) {
    this.#lag = lagFrames;
  }

  /** Takes each note's score for sounding and for starting in this frame. A rest scores 0. */
  push(sounding: Float32Array, starting: Float32Array): PathStep | undefined {
    const scores = this.#scores;
    const leader = this.#leader();
    const best = scores[leader];
    const from = new Uint8Array(STATES).fill(HELD);
    for (let state = 0; state < STATES; state++) {
      const [held, started] = [scores[state] - best, state === REST ? 0 : starting[state]];
      if (started > held) from[state] = leader;
      scores[state] = Math.max(held, started) + (state === REST ? 0 : sounding[state]);
    }
    this.#steps.push(from);
    return this.#steps.length > this.#lag ? this.decide() : undefined;
  }

  /** Decides the oldest frame, and gives up the paths that disagree, so that the decisions form one path. */
  decide(): PathStep {
    const origins = new Array<number | undefined>(this.#steps.length);
    const chosen = this.#trace(this.#leader(), origins);
    for (let state = 0; state < STATES; state++)
      if (this.#trace(state, origins) !== chosen) this.#scores[state] = -Infinity;
    return { state: chosen, starts: this.#steps.shift()?.[chosen] !== HELD };
  }

  #leader(): number {
    let leader = REST;
    for (let state = 0; state < REST; state++) if (this.#scores[state] > this.#scores[leader]) leader = state;
    return leader;
  }

  /**
   * Where the best path to a present state was in the oldest undecided frame. All that start in one frame follow the
   * same leader, so `origins` keeps the answer by that frame.
   */
  #trace(present: number, origins: (number | undefined)[]): number {
    let state = present;
    let lastStart = 0;
    for (let at = this.#steps.length - 1; at > 0; at--) {
      if (this.#steps[at][state] === HELD) continue;
      lastStart ||= at;
      const known = origins[at];
      if (known !== undefined) return (origins[lastStart] = known);
      state = this.#steps[at][state];
    }
    return (origins[lastStart] = state);
  }
}
