import type { JSX } from 'preact';
import { useErrorBoundary, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { EMPTY } from 'rxjs';
import type { Combinations } from '../../dsp/pattern-table.ts';
import type { Tap } from '../../graph-runtime/plan/plan.ts';
import { closeProbe, noteIterations, setIteration, toggleHeat, togglePin } from '../state/probes.ts';
import { update, useStore, type Probe } from '../state/store.ts';
import { duration, seek } from '../state/view.ts';
import { colourOfType } from '../theme.ts';
import { Button } from '../widgets/button.tsx';
import { useStream } from '../widgets/hooks.ts';
import type { Reading } from '../worker/protocol.ts';
import type { Axis, Figure } from './figure.ts';
import { figureOf, type FigureOptions } from './figures.ts';
import { HearWire } from './hear-wire.tsx';
import { atIteration, clockTime, shortNumber } from './numbers.ts';
import { PATTERN_CHOICES, rankingOf } from './pattern-figures.ts';
import { Plot } from './plot.tsx';
import { companionOf, pacerOf, type ProbeSource } from './probe-source.ts';
import { SaveProbe, type FigureMaker } from './save-probe.tsx';

/** The iterations that are shown, each held to those that there are in this frame, and how many those are. */
function iterationsIn({ data, loopDepth }: Reading, wanted: readonly number[]): { shown: number[]; counts: number[] } {
  const [shown, counts]: number[][] = [[], []];
  for (let depth = 0; depth < loopDepth; depth++) {
    counts.push((atIteration(data, depth, shown) as unknown[] | undefined)?.length ?? 0);
    shown.push(Math.max(0, Math.min(wanted[depth] ?? 0, counts[depth] - 1)));
  }
  return { shown, counts };
}

function Stepper({ depth, shown, count }: { depth: number; shown: number; count: number }): JSX.Element {
  return (
    <div class="stepper">
      <Button
        icon="previous"
        title="Previous iteration ([)"
        disabled={shown === 0}
        onClick={() => setIteration(depth, shown - 1)}
      />
      <span>{count === 0 ? 'No iteration' : `Iteration ${shown + 1} of ${count}`}</span>
      <Button
        icon="next"
        title="Next iteration (])"
        disabled={shown >= count - 1}
        onClick={() => setIteration(depth, shown + 1)}
      />
    </div>
  );
}

type Fact = readonly [name: string, text: string];
const MOST_FACTS = 60;

/** Data of any shape as names and figures. A long list gives only its length. */
function factsOf(data: unknown, name: string = '', depth: number = 0): Fact[] {
  if (typeof data === 'number') return [[name, shortNumber(data)]];
  if (typeof data !== 'object' || data === null) return [[name, String(data)]];
  if ('length' in data && Number(data.length) > MOST_FACTS / 4) return [[name, `a list of ${Number(data.length)}`]];
  if (depth > 2) return [];
  return Object.entries(data).flatMap(([key, member]) => factsOf(member, `${name} ${key}`, depth + 1));
}

/** A short table of the whole recording, such as a score, reads better as numbers than as bars. */
function Figures({ reading, data }: { reading: Reading; data: unknown }): JSX.Element {
  const names = reading.format.columns as string[] | undefined;
  const ranking = reading.format.type === 'combinations' ? rankingOf(data as Combinations) : undefined;
  const facts =
    ranking ?? names?.map((name, at): Fact => [name, shortNumber((data as Float32Array)[at])]) ?? factsOf(data);
  if (typeof data === 'number') return <p class="probe-value">{Number(data.toPrecision(6))}</p>;
  return (
    <dl class="facts">
      {facts.slice(0, MOST_FACTS).map(([name, text], at) => [<dt key={name}>{name}</dt>, <dd key={at}>{text}</dd>])}
    </dl>
  );
}

type View = Pick<FigureOptions, 'decibels' | 'column'>;

interface ReadingsProps {
  readonly readings: readonly Reading[];
  /** Of the wire that decides when the loop ends. It has every iteration, and those after it lack the last. */
  readonly pacer?: Reading;
  readonly options: View;
  /** Is given the means to make the figure again. */
  readonly maker: { current: FigureMaker };
}

function Readings({ readings, pacer, options, maker }: ReadingsProps): JSX.Element {
  const { iterations, theme } = useStore(({ iterations, theme }) => ({ iterations, theme }));
  const zoom = useRef<Axis['range']>(undefined);
  const [reading, partner] = [readings[0], readings.at(1)];
  const { shown, counts } = iterationsIn(pacer ?? reading, iterations);
  const data = atIteration(reading.data, reading.loopDepth, shown);
  useLayoutEffect(() => void (counts.length > 0 && noteIterations(counts[0])));
  const { type, timing, rows } = reading.format;
  const isFigures =
    typeof data === 'number' || type === 'combinations' || (timing === 'value' && (type !== 'vector' || rows === 1));
  const makeFigure = (): Figure | undefined => {
    if (data === undefined || isFigures) return undefined;
    const partnerData = partner && atIteration(partner.data, partner.loopDepth, shown);
    const companion = partner && partnerData !== undefined ? { ...partner, data: partnerData } : undefined;
    const first = shown.at(-1) ? atIteration(reading.data, reading.loopDepth, shown.with(-1, 0)) : undefined;
    return figureOf({ ...reading, data }, { ...options, companion, first });
  };
  const figure = useMemo(makeFigure, [reading, partner, theme, shown.join(), options.decibels, options.column]);
  maker.current = () => {
    const made = makeFigure();
    return made && { time: reading.time, figure: { ...made, x: { ...made.x, range: zoom.current ?? made.x.range } } };
  };
  const isPastEnd = pacer && shown.at(-1) === (counts.at(-1) ?? 0) - 1;
  return (
    <>
      {counts.map((count, depth) => (
        <Stepper key={depth} depth={depth} shown={shown[depth]} count={count} />
      ))}
      {data === undefined && (
        <p class="probe-note">
          {isPastEnd
            ? 'The loop stops in this iteration, before it reaches this wire.'
            : 'The wire carries nothing at this moment.'}
        </p>
      )}
      {data !== undefined && isFigures && <Figures reading={reading} data={data} />}
      {figure && <Plot figure={figure} zoom={zoom} />}
    </>
  );
}

function ColumnChoice({
  tap,
  value,
  onChange,
}: {
  tap: Tap;
  value: number;
  onChange: (column: number) => void;
}): JSX.Element | null {
  const { type, rows } = tap.format;
  const columns = (tap.format.columns ?? []) as string[];
  if (!['vector', 'patterns'].includes(type) || rows === 1 || columns.length < 2) return null;
  const names = type === 'patterns' ? PATTERN_CHOICES : columns;
  return (
    <select
      class="field probe-column"
      aria-label={type === 'patterns' ? 'Candidate' : 'Column'}
      value={value}
      onChange={(event) => onChange(Number(event.currentTarget.value))}
    >
      {names.map((name, at) => (
        <option key={at} value={at}>
          {name}
        </option>
      ))}
    </select>
  );
}

/** The timeline lies behind a large probe, so it has a way of its own to move the playhead. */
function Scrubber(): JSX.Element {
  const { playhead } = useStore(({ playhead }) => ({ playhead }));
  return (
    <label class="row scrubber">
      Playhead
      <input
        type="range"
        max={duration()}
        step={0.01}
        value={playhead}
        style={{ '--filled': `${(100 * playhead) / duration()}%` }}
        onInput={({ currentTarget }) => seek(Number(currentTarget.value))}
      />
      <span class="figure">{clockTime(playhead)}</span>
    </label>
  );
}

export function ProbeCard({
  probe: { address, pinned },
  source,
  large,
}: {
  probe: Probe;
  source: ProbeSource;
  large?: View;
}): JSX.Element {
  const { place, live, isHeat } = useStore(({ place, live, heat }) => ({
    place,
    live,
    isHeat: heat?.address === address,
  }));
  const [decibels, setDecibels] = useState(large?.decibels ?? true);
  const [column, setColumn] = useState(large?.column ?? 0);
  const maker = useRef<FigureMaker>(() => undefined);
  // A user's node may send data that is not what its port declares.
  const [fault, clearFault] = useErrorBoundary() as [unknown, () => void];
  const tap = place.plan.taps.get(address);
  const companion = useMemo(() => companionOf(place, address), [place.plan, address]);
  const pacer = useMemo(() => pacerOf(place, address), [place.plan, address]);
  const drawn = companion === undefined ? [address] : [address, companion];
  const addresses = pacer === undefined ? drawn : [...drawn, pacer];
  const keys = addresses.map((other) => place.plan.taps.get(other)?.key).join();
  const readings = useStream(() => (tap ? source(addresses) : EMPTY), [source, keys, companion]);
  useLayoutEffect(clearFault, [readings]);
  const type = tap?.format.type;
  const chooseColumn = (chosen: number): void => {
    setColumn(chosen);
    if (isHeat) update({ heat: { address, column: chosen } });
  };
  return (
    <section class="probe" aria-label={`Probe of ${address}`}>
      <header>
        <span class="dot" style={{ color: colourOfType(type) }} title={type} />
        <h3 title={`${address}: ${type}`}>{address}</h3>
        {(type === 'spectrum' || type === 'peaks') && (
          <Button text="dB" title="Show decibels" pressed={decibels} onClick={() => setDecibels(!decibels)} />
        )}
        {!live && type === 'audio' && <HearWire address={address} />}
        {!live && !large && tap?.format.timing === 'frames' && (
          <Button icon="heat" title="Draw over time" pressed={isHeat} onClick={() => toggleHeat(address, column)} />
        )}
        {!large && (
          <>
            <Button
              icon="enlarge"
              title="Open large, to save it"
              onClick={() => update({ overlay: { kind: 'probe', address, decibels, column } })}
            />
            <Button icon="pin" title="Pin the probe" pressed={pinned} onClick={() => togglePin(address)} />
            <Button icon="close" title="Close the probe" onClick={() => closeProbe(address)} />
          </>
        )}
      </header>
      {tap && <ColumnChoice tap={tap} value={column} onChange={chooseColumn} />}
      {!tap ? (
        <p class="probe-note">Nothing flows here: the node is gone, or it or a node before it cannot run.</p>
      ) : fault ? (
        <p class="probe-note">What this wire carries cannot be drawn as {type}.</p>
      ) : typeof readings === 'object' ? (
        <Readings
          readings={readings.slice(0, drawn.length)}
          pacer={readings.at(drawn.length)}
          options={{ decibels, column }}
          maker={maker}
        />
      ) : (
        <p class="probe-note">{readings ?? 'Working…'}</p>
      )}
      {large && !live && <Scrubber />}
      {large && tap && <SaveProbe tap={{ ...tap, address }} makeFigure={() => maker.current()} />}
    </section>
  );
}
