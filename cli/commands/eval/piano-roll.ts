import { VERDICTS, type Bar, type Roll } from '../../../music/measures/index.ts';
import { noteName } from '../../../music/pitch-scale.ts';
import { html, type Markup } from '../../scoring/report/html.ts';

/** What all rolls of one track share, so that they line up. */
export interface Extent {
  readonly seconds: number;
  readonly lowest: number;
  readonly highest: number;
}

const ROW_PIXELS = 5;
const AXIS_PIXELS = 18;
const STEPS_PER_SECOND = 100;
const SECONDS_PER_TICK = 5;
const BLACK_KEYS = [1, 3, 6, 8, 10];

export function extentOf(rolls: readonly Roll[]): Extent {
  let [seconds, lowest, highest] = [1, 55, 72];
  for (const [, end, midi] of rolls.flatMap((roll) => VERDICTS.flatMap((verdict) => roll[verdict]))) {
    seconds = Math.max(seconds, end);
    lowest = Math.min(lowest, Math.max(0, midi));
    highest = Math.max(highest, Math.min(127, midi));
  }
  return { seconds: Math.ceil(seconds), lowest: lowest - 2, highest: highest + 2 };
}

/** The bars stretch with the page's width, while the labels around them keep their size. */
export function pianoRoll(roll: Roll, { seconds, lowest, highest }: Extent, description: string): Markup {
  const rows = highest - lowest + 1;
  const height = rows * ROW_PIXELS;
  const keys = Array.from({ length: rows }, (_, row) => lowest + row);
  const path = (bars: readonly Bar[]): string =>
    bars
      .map(([start, end, midi]) => {
        const [from, to] = [start, end].map((time) => Math.round(time * STEPS_PER_SECOND));
        return `M${from} ${highest - midi}h${Math.max(1, to - from)}`;
      })
      .join('');
  const ticks = Array.from({ length: Math.ceil(seconds / SECONDS_PER_TICK) }, (_, index) => index * SECONDS_PER_TICK);
  const clock = (time: number): string => `${Math.floor(time / 60)}:${String(time % 60).padStart(2, '0')}`;
  const across = (time: number): string => `${((100 * time) / seconds).toFixed(3)}%`;
  const blackKeys = keys.filter((midi) => BLACK_KEYS.includes(midi % 12)).map((midi): Bar => [0, seconds, midi]);
  const octaves = keys.filter((midi) => midi % 12 === 0 && midi < highest);
  return html`<div class="roll">
    <svg class="keys" width="30" height="${height + AXIS_PIXELS}" aria-hidden="true">
      ${octaves.map((midi) => html`<text x="24" y="${(highest - midi + 1) * ROW_PIXELS + 1}">${noteName(midi)}</text>`)}
    </svg>
    <svg class="plot" height="${height + AXIS_PIXELS}" role="img" aria-label="${description}">
      <svg height="${height}" viewBox="0 -0.5 ${seconds * STEPS_PER_SECOND} ${rows}" preserveAspectRatio="none">
        <path class="black-keys" d="${path(blackKeys)}" />
        ${VERDICTS.map((verdict) => html`<path class="${verdict}" d="${path(roll[verdict])}" />`)}
      </svg>
      ${ticks.map(
        (time) =>
          html`<line x1="${across(time)}" x2="${across(time)}" y2="${height + AXIS_PIXELS - 4}" />
            <text x="${across(time)}" dx="4" y="${height + AXIS_PIXELS - 5}">${clock(time)}</text>`,
      )}
    </svg>
  </div>`;
}
