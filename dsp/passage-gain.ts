export interface PassageSettings {
  /** Blocks for which the sound must stay quiet before it is turned up. */
  readonly span: number;
  /** Blocks that may be waited for, up to `span`. */
  readonly ahead: number;
  /** dB for each block. */
  readonly rise: number;
  readonly fall: number;
}

/**
 * Turns the gain that each block could take into one that only whole passages get. It is a morphological opening, which
 * keeps the edge between two passages where it is, and then a limit on the slopes.
 */
export class PassageGain {
  readonly #settings: PassageSettings;
  /** From `span` blocks ago to the latest. Before the start nothing may be turned up. */
  readonly #wanted: number[];
  /** The least wanted gain in the span that ends at each undecided block. */
  readonly #ofSpans: number[] = [];
  /** Blocks since one wanted no gain. In most of a recording that is recent, and settles the matter. */
  #sinceNone = 0;
  #gain = 0;

  constructor(settings: PassageSettings) {
    this.#settings = settings;
    this.#wanted = new Array<number>(settings.span + 1).fill(0);
  }

  /** Takes a block's wanted gain in dB, from 0 up. Gives the gain for the start of the block `ahead` earlier, once there is one. */
  push(wanted: number): number | undefined {
    const { span, ahead, rise, fall } = this.#settings;
    this.#wanted.shift();
    this.#wanted.push(wanted);
    this.#sinceNone = wanted === 0 ? 0 : this.#sinceNone + 1;
    this.#ofSpans.push(this.#sinceNone <= span ? 0 : Math.min(...this.#wanted));
    if (this.#ofSpans.length <= ahead) return undefined;
    let gain = 0;
    for (let at = 0; at <= ahead; at++) if (this.#ofSpans[at] > gain) gain = this.#ofSpans[at];
    gain = Math.min(gain, this.#gain + rise);
    for (let later = 0; later <= ahead && gain > 0; later++)
      gain = Math.min(gain, this.#wanted[span - ahead + later] + fall * Math.max(0, later - 1));
    this.#ofSpans.shift();
    return (this.#gain = gain);
  }
}
