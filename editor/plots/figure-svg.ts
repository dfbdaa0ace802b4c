// A figure as an SVG file, for a paper or a slide.
import { COLOURS } from '../theme.ts';
import type { Axis, Figure, Line } from './figure.ts';
import { labelAt, ticksOf } from './ticks.ts';

export const SVG_SIZE = { width: 900, height: 440 } as const;
const FRAME = { left: 84, right: 880, top: 44, bottom: 388 } as const;
/** Pixels that a letter of the legend takes, roughly. */
const LETTER = 7.5;

type Attributes = Readonly<Record<string, string | number>>;

const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const rounded = (value: number): number => Number(value.toFixed(2));

function tag(name: string, attributes: Attributes, content: string = ''): string {
  const list = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`,
  );
  return `<${name}${list.join('')}${content ? `>${content}</${name}>` : '/>'}\n`;
}

const text = (words: string, x: number, y: number, more: Attributes = {}): string =>
  words ? tag('text', { x, y, 'text-anchor': 'middle', ...more }, escaped(words)) : '';

function scaleOf({ kind, range: [from, to] }: Axis, start: number, end: number): (value: number) => number {
  const warp = kind === 'hz' ? Math.log : Number;
  return (value) => start + ((end - start) * (warp(value) - warp(from))) / (warp(to) - warp(from));
}

export function svgOf(figure: Figure, title: string): string {
  const { x, y, xs = [], lines = [], marks = [], markStyle, caption } = figure;
  const { left, right, top, bottom } = FRAME;
  const [xOf, yOf] = [scaleOf(x, left, right), scaleOf(y, bottom, top)];
  const yTicks = y.kind === 'names' ? [...(y.names ?? []).keys()] : ticksOf(y, ...y.range, bottom - top);
  const grid = [
    ...ticksOf(x, ...x.range, right - left).map(
      (tick) =>
        tag('path', { d: `M${rounded(xOf(tick))} ${top}V${bottom}`, stroke: COLOURS.line }) +
        text(labelAt(x, tick), xOf(tick), bottom + 18),
    ),
    ...yTicks.map(
      (tick) =>
        tag('path', { d: `M${left} ${rounded(yOf(tick))}H${right}`, stroke: COLOURS.line }) +
        text(labelAt(y, tick), left - 6, yOf(tick) + 4, { 'text-anchor': 'end' }),
    ),
  ];
  const pathOf = ({ ys, colour, faint }: Line): string => {
    let [d, isJoined] = ['', false];
    for (let at = 0; at < ys.length; at++) {
      const isNear = (xs[at + 1] ?? Infinity) >= x.range[0] && (xs[at - 1] ?? -Infinity) <= x.range[1];
      const [across, down] = [xOf(xs[at]), yOf(ys[at] ?? NaN)];
      const isDrawn = isNear && Number.isFinite(across + down);
      if (isDrawn) d += `${isJoined ? 'L' : 'M'}${rounded(across)} ${rounded(down)}`;
      isJoined = isDrawn;
    }
    return tag('path', {
      d,
      fill: 'none',
      stroke: colour,
      'stroke-width': 1.2,
      'stroke-linejoin': 'round',
      opacity: faint ? 0.45 : 1,
    });
  };
  const base = yOf(y.range[0] <= 0 && y.range[1] > 0 ? 0 : y.range[0]);
  const shapes = marks
    .filter((mark) => mark.x >= x.range[0] && mark.x <= x.range[1] && Number.isFinite(mark.y))
    .map(({ colour, label = '', ...mark }) => {
      const [across, down] = [xOf(mark.x), yOf(mark.y)];
      const width = markStyle === 'bar' ? Math.max(1, 0.75 * (xOf(2) - xOf(1))) : 1;
      const stem = tag('path', {
        d: `M${rounded(across)} ${rounded(base)}V${rounded(down)}`,
        stroke: colour,
        'stroke-width': width,
      });
      const dot = tag('circle', { cx: across, cy: down, r: 2.8, fill: colour });
      return (markStyle === 'dot' ? '' : stem) + (markStyle === 'bar' ? '' : dot) + text(label, across, down - 6);
    });
  let edge: number = right;
  const legend = [...new Map(lines.flatMap(({ label, colour }) => (label ? [[label, colour]] : [])))]
    .reverse()
    .map(([label, fill]) => {
      const at = edge;
      edge -= LETTER * label.length + 12;
      return text(label, at, top - 6, { 'text-anchor': 'end', fill });
    });
  const area = { x: left, y: top, width: right - left, height: bottom - top };
  const content = [
    tag('rect', { ...SVG_SIZE, fill: '#ffffff' }),
    tag('clipPath', { id: 'area' }, tag('rect', area)),
    text(`${title}: ${caption}`, left, top - 22, { 'text-anchor': 'start', 'font-weight': 600 }),
    ...grid,
    tag('g', { 'clip-path': 'url(#area)' }, [...lines.map(pathOf), ...shapes].join('')),
    tag('rect', { ...area, fill: 'none', stroke: COLOURS.strongLine }),
    ...legend,
    text(x.label, (left + right) / 2, bottom + 40),
    text(y.label, -(top + bottom) / 2, 14, { transform: 'rotate(-90)' }),
  ];
  const { width, height } = SVG_SIZE;
  const style = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 13, fill: COLOURS.text };
  return tag(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}`, ...style },
    `\n${content.join('')}`,
  );
}
