import type { AnnotationOptions } from '../../../formats/annotations/options.ts';
import type { ScoreName } from '../../../library/experiments/objectives.ts';
import type { RunnerFlags } from '../../jobs/options.ts';
import type { PatchOptions } from '../../patch-options.ts';
import type { ToleranceFlags } from '../../scoring/score-options.ts';

export interface CalibrateFlags extends PatchOptions, AnnotationOptions, RunnerFlags, ToleranceFlags {
  readonly patch?: string;
  readonly output: string;
  readonly score: ScoreName;
  readonly channel?: number;
  readonly json?: boolean;
}
