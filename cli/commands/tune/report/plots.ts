import type { ParamValue } from '../../../../graph-runtime/declare/param.ts';
import { type Dimension, isList } from '../../../../library/experiments/search/dimension.ts';
import { bestOf, type Trial } from '../../../../library/experiments/search/search.ts';
import { percent } from '../../../../library/wording.ts';
import { html, type Markup } from '../../../scoring/report/html.ts';
import { axisOf, bestByStretch, evenTicks, scoreSpan } from './axis.ts';

const [WIDTH, HEIGHT] = [340, 200];
const MARGIN = { left: 44, right: 18, top: 10, bottom: 34 };
const STRETCHES = 10;
const MOST_TICKS = 8;

interface Plot {
  readonly label: string;
  /** From 0 to 1. */
  place(trial: Trial, index: number): number;
  describe(trial: Trial, index: number): string;
  readonly ticks: readonly (readonly [place: number, label: ParamValue])[];
  readonly line: readonly (readonly [place: number, score: number])[];
}

function tickText(value: ParamValue): string {
  const isLong = typeof value === 'number' && value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e5);
  return isLong ? value.toExponential().replace('+', '') : String(value);
}

function scatter(trials: readonly Trial[], plot: Plot): Markup {
  const [low, high] = scoreSpan(trials);
  const floor = HEIGHT - MARGIN.bottom;
  const x = (place: number): string => (MARGIN.left + place * (WIDTH - MARGIN.left - MARGIN.right)).toFixed(1);
  const y = (score: number): string =>
    (score < low ? floor + 8 : floor - ((score - low) / (high - low)) * (floor - MARGIN.top)).toFixed(1);
  function mark(index: number, kind: string, radius: number): Markup {
    const trial = trials[index];
    const [left, title] = [x(plot.place(trial, index)), `${plot.describe(trial, index)}: ${percent(trial.score)}`];
    return trial.score < low
      ? html`<path class="trial" d="M${left} ${y(trial.score)}m-3 -3h6l-3 6z"><title>${title}</title></path>`
      : html`<circle class="${kind}" cx="${left}" cy="${y(trial.score)}" r="${radius}"
          ><title>${title}</title></circle
        >`;
  }
  const levels = evenTicks(100 * low, 100 * high, 4).map((level) => {
    const top = y(Math.max(low, level / 100));
    return html`<line x1="${MARGIN.left - 8}" x2="${WIDTH - 8}" y1="${top}" y2="${top}" />
      <text class="level" x="${MARGIN.left - 12}" y="${top}">${level}</text>`;
  });
  const ticks = plot.ticks
    .filter((_, at) => at % Math.ceil(plot.ticks.length / MOST_TICKS) === 0)
    .map(([place, label]) => html`<text x="${x(place)}" y="${HEIGHT - 6}">${tickText(label)}</text>`);
  const points = plot.line.map(([place, score]) => `${x(place)},${y(score)}`).join(' ');
  return html`<svg class="scatter" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Score against ${plot.label}">
    ${levels}${ticks}
    <polyline points="${points}" />
    ${trials.map((_, index) => mark(index, 'trial', 2.4))}${mark(0, 'before', 5)}
    ${mark(trials.indexOf(bestOf(trials)), 'after', 4.5)}
  </svg>`;
}

export function parameterPlot(dimension: Dimension, trials: readonly Trial[]): Markup {
  const { name } = dimension;
  const axis = axisOf(dimension, trials);
  const place = ({ settings }: Trial): number => axis.place(settings[name]);
  const best = bestByStretch(name, axis, trials, isList(dimension) ? axis.ticks.length : STRETCHES);
  return scatter(trials, {
    label: name,
    place,
    describe: ({ settings }) => String(settings[name]),
    ticks: axis.ticks.map((tick) => [axis.place(tick), tick]),
    line: best.flatMap((trial) =>
      trial && typeof dimension.present === 'number' ? [[place(trial), trial.score] as const] : [],
    ),
  });
}

export function coursePlot(trials: readonly Trial[]): Markup {
  const last = Math.max(1, trials.length - 1);
  let best = trials[0].score;
  const line = trials.flatMap(({ score }, index) => {
    const before = best;
    best = Math.max(best, score);
    return [[index / last, before] as const, [index / last, best] as const];
  });
  return scatter(trials, {
    label: 'the trial’s number',
    place: (_, index) => index / last,
    describe: (_, index) => `Trial ${index}`,
    ticks: evenTicks(0, last, 4, 1).map((tick) => [tick / last, tick]),
    line,
  });
}
