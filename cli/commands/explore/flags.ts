import type { TableFlags } from '../../scoring/score-options.ts';
import type { CalibrateFlags } from '../calibrate/flags.ts';

export interface ExploreFlags extends CalibrateFlags, TableFlags {
  readonly rounds: number;
  readonly seed: number;
  readonly holdBack: number;
  readonly learned?: boolean;
  readonly html?: string;
}
