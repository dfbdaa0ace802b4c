import { SCORES } from '../../../../library/experiments/objectives.ts';
import type { Dimension } from '../../../../library/experiments/search/dimension.ts';
import type { Trial } from '../../../../library/experiments/search/search.ts';
import { INTERVAL_TEXT } from '../../../../library/experiments/tables/differences.ts';
import type { Table } from '../../../../library/experiments/tables/table.ts';
import type { Change, Comparison, Tuning } from '../../../../library/experiments/tuning.ts';
import { counted, percent } from '../../../../library/wording.ts';
import { oneLine } from '../../../scoring/terminal-table.ts';
import { axisOf, bestByStretch, scoreSpan } from './axis.ts';

const BARS = '▁▂▃▄▅▆▇█';
const STRETCHES = 16;

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

export function gainOf({ before, after }: Change): string {
  const gain = Number(percent(after)) - Number(percent(before));
  return `${gain < 0 ? '-' : '+'}${Math.abs(gain).toFixed(1)}`;
}

/** Whether the gain on the held-back recordings is real. */
export function intervalText({ interval, won, lost }: Comparison): string {
  const range = interval
    ? `lies between ${interval.map(percent).join(' and ')}`
    : 'has no interval, since it rests on one track';
  return `The held-back gain ${range}; tracks won: ${won}, lost: ${lost}.${interval ? ` ${INTERVAL_TEXT}` : ''}`;
}

export function parameterTable({ parameters, best }: Tuning): Table {
  const rows = parameters.map(({ name, present }) => ({ label: name, cells: [[present, best[name]].map(String)] }));
  return { title: 'Parameter', groups: [''], columns: ['before', 'after'], rows };
}

/** The first column is set left, and the others right. */
function columns(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  const line = (row: readonly string[]): string =>
    row.map((cell, at) => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))).join('  ');
  const [head, ...body] = rows.map((row) => oneLine(line(row)));
  return [head, '-'.repeat(head.length), ...body].join('\n');
}

function plotCells(dimension: Dimension, trials: readonly Trial[]): string[] {
  const axis = axisOf(dimension, trials);
  const [low, high] = scoreSpan(trials);
  const bars = bestByStretch(dimension.name, axis, trials, STRETCHES).map((trial) =>
    trial ? BARS[Math.max(0, Math.floor(((trial.score - low) / (high - low)) * (BARS.length - 1) + 1e-9))] : ' ',
  );
  return [String(axis.ends[0]), bars.join(''), String(axis.ends[1])];
}

export function tuningText({ score, parameters, best, searched, heldBack, trials }: Tuning): string {
  const scoreRow = (label: string, part: Comparison): string[] => [
    `${label}: ${counted(part.tracks.length, 'recording')}`,
    percent(part.before),
    percent(part.after),
    gainOf(part),
  ];
  const [low, high] = scoreSpan(trials);
  return [
    columns([
      ['Parameter', 'before', 'after', 'from', 'best score'.padEnd(STRETCHES), 'to'],
      ...parameters.map((each) => [
        each.name,
        String(each.present),
        String(best[each.name]),
        ...plotCells(each, trials),
      ]),
    ]),
    `The bars go from ${percent(low)} or less (${BARS[0]}) to ${percent(high)} (${BARS.at(-1)}). A gap was not tried.`,
    '',
    columns([
      [`${capitalised(SCORES[score].label)}, in percent`, 'before', 'after', 'gain'],
      scoreRow('Searched', searched),
      ...(heldBack ? [scoreRow('Held back', heldBack)] : []),
    ]),
    ...(heldBack ? [intervalText(heldBack)] : []),
  ].join('\n');
}
