import type { PatchOptions } from '../../patch-options.ts';

export interface OscTarget {
  readonly host: string;
  readonly port: number;
}

export interface LiveFlags extends PatchOptions {
  readonly patch: string;
  readonly rate?: number;
  readonly encoding?: 's16le' | 'f32le';
  readonly channel?: number;
  readonly osc?: OscTarget;
}

export const RAW_DEFAULTS = { rate: 44100, encoding: 's16le' } as const;
