// The plot for each port type.
import type { Patterns } from '../../dsp/pattern-table.ts';
import type { Candidate, SpectralPeak } from '../../dsp/peaks.ts';
import type { Format } from '../../graph-runtime/declare/port.ts';
import { counted } from '../../library/wording.ts';
import type { Note } from '../../music/notes.ts';
import { hzToMidi, noteName } from '../../music/pitch-scale.ts';
import type { Band, LagPeak, Semitones } from '../../nodes/ports.ts';
import { COLOURS, colourOfChannel, colourOfType } from '../theme.ts';
import type { Axis, Figure, Line, Mark } from './figure.ts';
import { clamp, numbersIn, shortNumber } from './numbers.ts';
import { candidateFigure, patternFigure } from './pattern-figures.ts';

/** One frame of a wire. */
export interface Shown {
  readonly format: Format;
  readonly data: unknown;
  readonly time: number;
}

export interface FigureOptions {
  /** The peaks of a spectrum or lag function, the function behind some peaks, or patterns before smoothing. */
  readonly companion?: Shown;
  /** In a loop: the same wire in the first iteration. */
  readonly first?: unknown;
  readonly decibels: boolean;
  /** Of a table with several rows. */
  readonly column: number;
}

const [LOWEST_HZ, DECIBEL_RANGE] = [40, 80];
const MOST_LABELS = 6;
/** Lags shorter than the period of this frequency are left out of the vertical range, as lag 0 dwarfs the rest. */
const HIGHEST_LAG_HZ = 2500;

const sequence = (length: number, at: (index: number) => number): Float64Array =>
  Float64Array.from({ length }, (_, index) => at(index));

/** The next round number, so that an axis does not tremble during playback. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return value > 0 ? power * ([1, 1.2, 1.5, 2, 3, 5, 7].find((step) => step * power >= value) ?? 10) : 0;
}

function valueAxis(label: string, series: readonly ArrayLike<number>[], from: number = 0): Axis {
  let [lowest, highest] = [0, 0];
  for (const values of series) {
    for (let at = from; at < values.length; at++) {
      if (values[at] < lowest && values[at] > -Infinity) lowest = values[at];
      if (values[at] > highest && values[at] < Infinity) highest = values[at];
    }
  }
  const range = [-roundUp(-lowest * 1.05) || 0, roundUp(highest * 1.12)] as const;
  return { kind: 'linear', label, range: range[0] === range[1] ? [0, 1] : range };
}

function waveform({ format, data, time }: Shown): Figure {
  const samples = data as Float32Array;
  const isFrame = format.timing === 'frames';
  const xs = sequence(samples.length, (at) =>
    isFrame ? (1000 * (at - samples.length / 2)) / format.sampleRate : time + at / format.sampleRate,
  );
  const reach = Math.max(...valueAxis('', [samples]).range.map(Math.abs));
  return {
    x: { kind: 'linear', label: isFrame ? 'ms' : 'seconds', range: [xs[0], xs[xs.length - 1]] },
    y: { kind: 'linear', label: 'amplitude', range: [-reach, reach] },
    xs,
    lines: [{ ys: samples, colour: colourOfType(format.type) }],
    caption: `${isFrame ? `${samples.length} samples at ` : ''}${format.sampleRate} Hz`,
  };
}

function spectrumWithPeaks(spectrum: Shown | undefined, peaks: Shown | undefined, decibels: boolean): Figure {
  const bins = (spectrum?.data as Float32Array | undefined)?.subarray(1) ?? new Float32Array(0);
  const binHz = spectrum ? spectrum.format.sampleRate / (spectrum.format.fftSize as number) : 0;
  const found = (peaks?.data ?? []) as SpectralPeak[];
  const linear = valueAxis('magnitude', [bins, found.map(({ amplitude }) => amplitude)]);
  const top = 10 * Math.ceil(2 * Math.log10(linear.range[1]));
  const scaled = (value: number): number =>
    decibels ? Math.max(top - 2 * DECIBEL_RANGE, 20 * Math.log10(Math.max(0, value))) : value;
  return {
    x: { kind: 'hz', label: 'Hz', range: [LOWEST_HZ, Math.max(2 * LOWEST_HZ, bins.length * binHz || 12000)] },
    y: decibels ? { kind: 'linear', label: 'dB', range: [top - DECIBEL_RANGE, top] } : linear,
    xs: spectrum && sequence(bins.length, (bin) => (bin + 1) * binHz),
    lines: spectrum && [{ ys: bins.map(scaled), colour: colourOfType('spectrum') }],
    marks: found.map(({ hz, amplitude }) => ({ x: hz, y: scaled(amplitude), colour: colourOfType('peaks') })),
    markStyle: spectrum ? 'dot' : 'stem',
    caption: peaks ? counted(found.length, 'peak') : `${bins.length + 1} bins, ${shortNumber(binHz)} Hz apart`,
  };
}

function channelLines(format: Format, channels: readonly Float32Array[]): Line[] {
  const bands = (format.bands ?? []) as Band[];
  return channels.map((ys, at) => ({
    ys,
    colour: colourOfChannel(at),
    label:
      channels.length > 1 && bands[at] ? `${Math.round(bands[at].lowHz)}–${Math.round(bands[at].highHz)}` : undefined,
  }));
}

function lagWithPeaks(lag: Shown | undefined, peaks: Shown | undefined, first: unknown): Figure {
  const channels = (lag?.data ?? []) as Float32Array[];
  const before = (first ?? []) as Float32Array[];
  const found = (peaks?.data ?? []) as LagPeak[];
  const sampleRate = (lag ?? peaks)?.format.sampleRate ?? 1;
  const inMs = (samples: number): number => (1000 * samples) / sampleRate;
  const lags = channels.at(0)?.length ?? Math.max(sampleRate / 50, ...found.map((peak) => peak.lag));
  const heights = [Float32Array.from(found, ({ height }) => height)];
  const shortest = Math.round(sampleRate / HIGHEST_LAG_HZ);
  const faint = before.map((ys): Line => ({ ys, colour: COLOURS.muted, faint: true, label: 'first iteration' }));
  const figure: Figure = {
    x: { kind: 'linear', label: 'lag, ms', range: [0, inMs(lags)] },
    y: valueAxis('', [...[...channels, ...before].map((values) => values.subarray(shortest)), ...heights]),
    xs: lag && sequence(lags, inMs),
    lines: lag && [...faint, ...channelLines(lag.format, channels)],
    marks: found.map(({ lag: at, height, channel }) => ({
      x: inMs(at),
      y: height,
      colour: channels.length === 1 ? colourOfType('lag-peaks') : colourOfChannel(channel),
    })),
    markStyle: lag ? 'dot' : 'stem',
    caption: peaks ? counted(found.length, 'peak') : counted(channels.length, 'channel'),
  };
  if (!lag || channels.length < 2) return figure;

  // Several channels would hide each other, so each gets a lane and a scale of its own.
  const reaches = channels.map((values, at) =>
    Math.max(...valueAxis('', [(before.at(at) ?? values).subarray(shortest)]).range.map(Math.abs)),
  );
  const inLane = (value: number, channel: number): number =>
    channel + clamp((0.8 * value) / reaches[channel], -0.6, 0.7);
  const lanes = channelLines(lag.format, channels);
  return {
    ...figure,
    y: {
      kind: 'names',
      label: 'band in Hz',
      range: [-0.6, channels.length - 0.3],
      names: lanes.map(({ label }) => label ?? ''),
    },
    lines: lanes.map(({ colour }, at) => ({ colour, ys: channels[at].map((value) => inLane(value, at)) })),
    marks: found.map((peak) => ({ x: inMs(peak.lag), y: inLane(peak.height, peak.channel), colour: COLOURS.text })),
  };
}

function filterbank({ format, data }: Shown): Figure {
  const bands = (data as Float32Array[]).map((weights) => weights.subarray(1));
  const xs = sequence(bands.at(0)?.length ?? 0, (bin) => ((bin + 1) * format.sampleRate) / (format.fftSize as number));
  return {
    x: { kind: 'hz', label: 'Hz', range: [LOWEST_HZ, Math.max(2 * LOWEST_HZ, xs.at(-1) ?? 0)] },
    y: valueAxis('weight', bands),
    xs,
    lines: channelLines(format, bands),
    caption: counted(bands.length, 'band'),
  };
}

/** The strongest few are named. */
function byNote(type: string, points: (readonly [midi: number, value: number])[], label: string, noun: string): Figure {
  const present = points.filter(([midi, value]) => value !== 0 && Number.isFinite(midi + value));
  const strongest = present.toSorted((a, b) => b[1] - a[1]).slice(0, MOST_LABELS);
  const marks = present.map((point): Mark => {
    const isNamed = strongest.includes(point) && point[1] > strongest[0][1] / 8;
    return { x: point[0], y: point[1], colour: colourOfType(type), label: isNamed ? noteName(point[0]) : undefined };
  });
  return {
    x: { kind: 'note', label: 'note', range: [20, 109] },
    y: valueAxis(label, [present.map(([, value]) => value)]),
    marks,
    markStyle: type === 'candidates' ? 'stem' : 'bar',
    caption: counted(present.length, noun),
  };
}

function numbers(values: ArrayLike<number>, colour: string, names?: readonly string[]): Figure {
  const isFew = values.length <= 128;
  return {
    x: {
      kind: names ? 'names' : 'linear',
      label: names ? '' : 'index',
      range: [-0.6, Math.max(1, values.length) - 0.4],
      names,
    },
    y: valueAxis('', [values]),
    ...(isFew
      ? { marks: Array.from(values, (y, x) => ({ x, y, colour })), markStyle: 'bar' }
      : { xs: sequence(values.length, (at) => at), lines: [{ ys: values, colour }] }),
    caption: counted(values.length, 'number'),
  };
}

function table({ format, data }: Shown, column: number): Figure {
  const [names, rows, firstMidi] = [
    format.columns as string[],
    format.rows as number,
    format.firstMidi as number | null,
  ];
  if (rows === 1) return numbers(data as Float32Array, colourOfType('vector'), names);
  const chosen = column % names.length;
  const values = sequence(rows, (row) => (data as Float32Array)[row * names.length + chosen]);
  const caption = `${counted(rows, 'row')} of ${counted(names.length, 'column')}`;
  if (firstMidi === null) return { ...numbers(values, colourOfType('vector')), caption };
  return {
    ...byNote(
      'vector',
      Array.from(values, (value, row) => [firstMidi + row, value]),
      '',
      'row',
    ),
    caption,
  };
}

/** An envelope over the spectrum or lag function that it belongs to, on that one's axes. */
function withEnvelope(envelope: Shown, under: Shown, decibels: boolean): Figure {
  const [base, curve] = [under, envelope].map((shown) => figureOf(shown, { decibels, column: 0 }));
  const lines = (curve.lines ?? []).map(({ ys }) => ({ ys, colour: COLOURS.warning, label: 'envelope' }));
  return base.y.kind === 'names' ? curve : { ...base, lines: [...(base.lines ?? []), ...lines] };
}

export function figureOf(shown: Shown, { companion, first, decibels, column }: FigureOptions): Figure {
  const { format, data } = shown;
  if (companion?.format.type === format.type && format.type !== 'patterns')
    return withEnvelope(shown, companion, decibels);
  switch (format.type) {
    case 'audio':
    case 'frames':
      return waveform(shown);
    case 'spectrum':
      return spectrumWithPeaks(shown, companion, decibels);
    case 'peaks':
      return spectrumWithPeaks(companion, shown, decibels);
    case 'filterbank':
      return filterbank(shown);
    case 'lag':
      return lagWithPeaks(shown, companion, first);
    case 'lag-peaks':
      return lagWithPeaks(companion, shown, undefined);
    case 'candidates':
    case 'pitches': {
      const points = (data as Candidate[]).map(({ hz, salience }) => [hzToMidi(hz), salience] as const);
      const figure = byNote(format.type, points, 'salience', 'candidate');
      return format.type === 'candidates'
        ? figure
        : { ...figure, caption: points.map(([midi]) => noteName(midi)).join(' ') || 'no pitch' };
    }
    case 'semitones':
      return byNote(format.type, [...(data as Semitones).salience.entries()], 'salience', 'semitone');
    case 'notes':
      return byNote(
        format.type,
        (data as Note[]).map(({ midi, velocity }) => [midi, velocity]),
        'velocity',
        'sounding note',
      );
    case 'patterns': {
      const [columns, before] = [format.columns as string[], companion?.data as Patterns | undefined];
      return column > 0 && columns.length > 1
        ? candidateFigure(data as Patterns, columns, column - 1, before)
        : patternFigure(data as Patterns, columns, before);
    }
    case 'vector':
      return table(shown, column);
    default:
      return numbers(numbersIn(data), colourOfType(format.type));
  }
}
