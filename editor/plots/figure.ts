// A plot as plain data, so that it can come from a recording or from live input alike.

export interface Axis {
  readonly kind: 'linear' | 'hz' | 'note' | 'names';
  readonly label: string;
  readonly range: readonly [number, number];
  /** For `names`: one for each whole number from 0. */
  readonly names?: readonly string[];
}

export interface Line {
  /** It has a gap at each `null`. */
  readonly ys: ArrayLike<number | null>;
  readonly colour: string;
  readonly label?: string;
  /** It is there for comparison. */
  readonly faint?: boolean;
}

export interface Mark {
  readonly x: number;
  readonly y: number;
  readonly colour: string;
  readonly label?: string;
}

export interface Figure {
  readonly x: Axis;
  readonly y: Axis;
  /** All lines share these. */
  readonly xs?: ArrayLike<number>;
  readonly lines?: readonly Line[];
  readonly marks?: readonly Mark[];
  readonly markStyle?: 'dot' | 'stem' | 'bar';
  readonly caption: string;
}
