import type { AnnotationOptions } from '../../../formats/annotations/options.ts';
import type { TableFlags, ToleranceFlags } from '../../scoring/score-options.ts';

export interface ScoreOptions extends AnnotationOptions, TableFlags, ToleranceFlags {
  readonly json?: boolean;
  readonly details?: boolean;
}
