// The benchmark's results as Markdown.
import { nodesByTime, patchTime } from '../../cli/profile-report.ts';
import type { Outcome } from './task.ts';

export interface Row extends Outcome {
  readonly title: string;
  /** Seconds from the start of a process to its end, on one second of audio. */
  readonly startUp: number;
}

/** Nodes with a smaller share are listed together. */
const LEAST_SHARE = 0.02;

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const times = (ratio: number): string => (Number.isFinite(ratio) ? ratio.toFixed(ratio < 10 ? 1 : 0) : '');

export function speedTable(rows: readonly Row[], yardstick: Row | undefined): string {
  return table(
    [
      'Program',
      '× real time',
      '× Basic Pitch',
      'Cold, from files: × real time',
      'Start-up (s)',
      'Peak memory (MB)',
      'Audio timed (s)',
    ],
    rows.map((row) => [
      row.title,
      times(row.speed),
      times(row.speed / (yardstick?.speed ?? NaN)),
      times(row.coldSpeed ?? NaN),
      row.startUp.toFixed(2),
      row.megabytes.toFixed(0),
      row.secondsTimed.toFixed(0),
    ]),
  );
}

export function profileTable(rows: readonly Row[]): string {
  return table(
    ['Preset', 'FFTs alone: × real time', 'FFTs (%)', 'Runtime (%)', 'Nodes (%)'],
    rows.flatMap(({ title, profile }) => {
      if (!profile) return [];
      const percent = (time: number, digits: number): string => ((100 * time) / patchTime(profile)).toFixed(digits);
      const nodes = nodesByTime(profile, LEAST_SHARE).map(([name, time]) => `${name} ${percent(time, 0)}`);
      const limit = times((1000 * profile.audioSeconds) / profile.transforms);
      return [[title, limit, percent(profile.transforms, 0), percent(profile.overhead, 1), nodes.join(', ')]];
    }),
  );
}
