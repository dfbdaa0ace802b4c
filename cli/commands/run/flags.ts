import type { OutputFormat } from '../../../formats/output/formats.ts';
import type { Grid } from '../../../music/beat.ts';
import type { RunnerFlags } from '../../jobs/options.ts';
import type { PatchOptions } from '../../patch-options.ts';

export interface RunFlags extends PatchOptions, RunnerFlags {
  readonly patch?: string;
  readonly output?: readonly string[];
  readonly outDir?: string;
  readonly format?: readonly OutputFormat[];
  readonly channel?: number;
  readonly from?: number;
  readonly to?: number;
  readonly fromZero?: boolean;
  readonly tempo?: number | 'auto';
  readonly firstBeat?: number;
  readonly quantise?: Grid;
  readonly quantize?: Grid;
  readonly strength?: number;
  readonly bends?: boolean;
  readonly probe?: readonly string[];
  readonly resume?: boolean;
  readonly profile?: boolean;
}
