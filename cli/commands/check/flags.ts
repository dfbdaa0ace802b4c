import type { PatchOptions } from '../../patch-options.ts';

export interface CheckOptions extends PatchOptions {
  readonly verbose?: boolean;
}
