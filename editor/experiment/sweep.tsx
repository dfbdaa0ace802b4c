// Score against value, for one parameter. Its points are ordinary patches, so a click finds their scores at hand.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { faultOf, type NumberParam } from '../../graph-runtime/declare/param.ts';
import { editPatch, edits, type Edit } from '../../graph-runtime/document/edits.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { counted, percent } from '../../library/wording.ts';
import { sliderScale, sweepRange, sweepValues } from '../panels/slider-scale.ts';
import { typedValue } from '../panels/typed-value.ts';
import { shortNumber } from '../plots/numbers.ts';
import { useStore } from '../state/store.ts';
import { TextField } from '../widgets/text-field.tsx';
import { scoredOf } from './scores.ts';
import { MEASURES, useStandings, useTracks } from './use-scores.ts';

const [WIDTH, HEIGHT, LEFT, MARGIN] = [280, 110, 26, 8];

interface SweepProps {
  readonly label: string;
  readonly spec: NumberParam;
  readonly value: number;
  readonly editFor: (value: number) => Edit;
  readonly onChange: (value: number) => void;
}

/** Whole steps of ten points around the scores. */
function rangeOf(scores: readonly number[]): [low: number, high: number] {
  if (scores.length === 0) return [0, 1];
  const [low, high] = [Math.floor(10 * Math.min(...scores)) / 10, Math.ceil(10 * Math.max(...scores)) / 10];
  return low < high ? [low, high] : low > 0 ? [low - 0.1, high] : [0, 0.1];
}

export function Sweep({ label, spec, value, editFor, onChange }: SweepProps): JSX.Element {
  const { patch, body, live } = useStore(({ place, live }) => ({ patch: place.patch, body: place.body, live }));
  const tracks = useTracks();
  const [first] = useState(value);
  const [range, setRange] = useState(() => sweepRange(spec, value));
  const [pointed, setPointed] = useState<number>();
  const scale = useMemo(() => sliderScale(spec, first), []);
  const values = useMemo(() => sweepValues(spec, first, range), [range]);
  const points = useMemo(
    () => values.map((each) => scoredOf(editPatch(patch, edits.inside(body, editFor(each))))),
    [patch, values],
  );
  const standings = useStandings(points);
  if (live) return <p class="problem loose">A sweep runs on recordings, so leave live mode first.</p>;
  if (tracks.length === 0)
    return <p class="problem loose">A sweep needs a truth to score against. Open one, or drop a folder.</p>;

  // A value at which some recordings fail would have a mean that cannot be compared with the others.
  const most = Math.max(...standings.map(({ pending, mean }) => (pending > 0 ? 0 : mean.tracks)));
  const series = MEASURES.map(({ of }) =>
    standings.map(({ pending, mean }) => (pending > 0 || mean.tracks < most ? undefined : of(mean))),
  );
  const [low, high] = rangeOf(series.flat().filter((score) => score !== undefined));
  const [start, end] = [values[0], values[values.length - 1]].map((each) => scale.positionOf(each));
  const xOf = (each: number): number =>
    LEFT + MARGIN + ((WIDTH - LEFT - 2 * MARGIN) * (scale.positionOf(each) - start)) / (end - start || 1);
  const yOf = (score: number): number => MARGIN + ((HEIGHT - 2 * MARGIN) * (high - score)) / (high - low);
  const edgeBefore = (at: number): number =>
    at === 0 ? LEFT : at === values.length ? WIDTH : (xOf(values[at - 1]) + xOf(values[at])) / 2;
  const describe = (at: number): string =>
    `${values[at]}: ${MEASURES.map((measure, nth) => `${measure.label} ${percent(series[nth][at])}`).join(', ')}`;
  const left = standings.filter(({ pending }) => pending > 0).length;
  const setEnd = (side: 0 | 1, text: string): void => {
    const end = typedValue(spec, text);
    const fault = faultOf(spec, end);
    if (fault) throw new InputError(`An end of the sweep ${fault}`);
    const ends = range.with(side, Number(end));
    setRange([Math.min(...ends), Math.max(...ends)]);
  };
  return (
    <div class="sweep" role="group" aria-label={`Sweep of ${label}`} aria-busy={left > 0}>
      <div class="sweep-plot" onPointerLeave={() => setPointed(undefined)}>
        <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden="true">
          {[low, (low + high) / 2, high].map((score) => (
            <g key={score}>
              <line class="grid" x1={LEFT} x2={WIDTH} y1={yOf(score)} y2={yOf(score)} />
              <text x={LEFT - 3} y={yOf(score) + 3}>
                {shortNumber(100 * score)}
              </text>
            </g>
          ))}
          {value >= values[0] && value <= values[values.length - 1] && (
            <line class="present" x1={xOf(value)} x2={xOf(value)} y2={HEIGHT} />
          )}
          {series.map((scores, nth) => {
            const spots = scores.flatMap((score, at) => (score === undefined ? [] : [[xOf(values[at]), yOf(score)]]));
            return (
              <g key={nth} class={MEASURES[nth].key}>
                <polyline points={spots.join(' ')} />
                {spots.map(([x, y]) => (
                  <circle key={x} cx={x} cy={y} r={2.5} />
                ))}
              </g>
            );
          })}
        </svg>
        {values.map((each, at) => (
          <button
            key={each}
            aria-label={describe(at)}
            style={{
              left: `${(100 * edgeBefore(at)) / WIDTH}%`,
              right: `${100 - (100 * edgeBefore(at + 1)) / WIDTH}%`,
            }}
            onPointerEnter={() => setPointed(at)}
            onFocus={() => setPointed(at)}
            onClick={() => onChange(each)}
          />
        ))}
      </div>
      <div class="row">
        <TextField
          class="number"
          name="sweep-from"
          label="Sweep from"
          value={String(range[0])}
          onCommit={(text) => setEnd(0, text)}
        />
        <p class="spacer">
          {MEASURES.map((measure) => (
            <span key={measure.key} class={measure.key}>
              {measure.label}{' '}
            </span>
          ))}
        </p>
        <TextField
          class="number"
          name="sweep-to"
          label="Sweep to"
          value={String(range[1])}
          onCommit={(text) => setEnd(1, text)}
        />
      </div>
      <p class="help">
        {pointed !== undefined && pointed < values.length
          ? describe(pointed)
          : left > 0
            ? `${counted(left, 'value')} to come…`
            : `On ${counted(tracks.length, 'recording')}. Click to set a value.`}
      </p>
    </div>
  );
}
