import type { AnnotationOptions } from '../../../formats/annotations/options.ts';
import type { RunnerFlags } from '../../jobs/options.ts';
import type { PatchOptions } from '../../patch-options.ts';
import type { TableFlags, ToleranceFlags } from '../../scoring/score-options.ts';

export interface EvalOptions extends PatchOptions, AnnotationOptions, RunnerFlags, TableFlags, ToleranceFlags {
  readonly seed?: number;
  readonly patch?: readonly string[];
  readonly channel?: number;
  readonly json?: boolean;
  readonly details?: boolean;
  readonly html?: string;
  readonly resume?: boolean;
}
