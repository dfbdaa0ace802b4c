import type { AnnotationOptions } from '../../../formats/annotations/options.ts';

export interface ScoreOptions extends AnnotationOptions {
  readonly json?: boolean;
  readonly details?: boolean;
}
