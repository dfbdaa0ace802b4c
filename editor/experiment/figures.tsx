// Scores and their changes, in percent.
import type { JSX } from 'preact';
import type { Difference } from '../../library/experiments/bootstrap.ts';
import { percent } from '../../library/wording.ts';

export function signed(change: number): string {
  const size = percent(Math.abs(change));
  return Number(size) === 0 ? size : `${change > 0 ? '+' : '−'}${size}`;
}

export function Change({ by }: { by: number | undefined }): JSX.Element | null {
  if (by === undefined || Number(percent(by)) === 0) return null;
  return <span class={by > 0 ? 'better' : 'worse'}>{signed(by)}</span>;
}

export function changeBetween(before: number | undefined, after: number | undefined): number | undefined {
  return before === undefined || after === undefined ? undefined : after - before;
}

export function intervalText({ interval }: Difference): string {
  return interval ? `${signed(interval[0])} to ${signed(interval[1])}` : '';
}
