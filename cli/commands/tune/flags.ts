import type { AnnotationOptions } from '../../../formats/annotations/options.ts';
import type { SearchOptions } from '../../../library/experiments/search/plan-search.ts';
import type { RunnerFlags } from '../../jobs/options.ts';
import type { PatchOptions } from '../../patch-options.ts';
import type { TableFlags, ToleranceFlags } from '../../scoring/score-options.ts';

export interface TuneOptions
  extends PatchOptions, AnnotationOptions, RunnerFlags, SearchOptions, TableFlags, ToleranceFlags {
  readonly patch?: string;
  readonly output: string;
  readonly holdBack: number;
  readonly channel?: number;
  readonly json?: boolean;
  readonly html?: string;
}
