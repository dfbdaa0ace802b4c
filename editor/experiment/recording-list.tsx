// The data set: each recording's scores, and their mean.
import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { AVERAGING, type TrackScores } from '../../library/experiments/evaluation.ts';
import { INTERVAL_TEXT } from '../../library/experiments/tables/differences.ts';
import { counted, percent } from '../../library/wording.ts';
import type { Scores } from '../../music/measures/index.ts';
import { attempt } from '../state/messages.ts';
import { update, useStore } from '../state/store.ts';
import { Button } from '../widgets/button.tsx';
import { Icon } from '../widgets/icon.tsx';
import { closeDataSet, openTrack } from './data-set.ts';
import { Change, changeBetween, intervalText } from './figures.tsx';
import type { DataSet } from './track.ts';
import { evaluationOf, MEASURES, useCurrent, useStandings, type Standing } from './use-scores.ts';

const MOST_LEFT_OUT = 200;

interface Column {
  readonly label: string;
  readonly title: string;
  readonly isChange: boolean;
  readonly of: (now: Scores | undefined, before: Scores | undefined) => number | undefined;
}

function columnsFor(baseline: string | undefined): Column[] {
  return MEASURES.flatMap(({ label, of }): Column[] => {
    const score: Column['of'] = (now) => now && of(now);
    const change: Column['of'] = (now, before) => changeBetween(before && of(before), now && of(now));
    return [
      { label, title: label, isChange: false, of: score },
      ...(baseline ? [{ label: 'Δ', title: `change of ${label} from ${baseline}`, isChange: true, of: change }] : []),
    ];
  });
}

function Cells(props: { columns: readonly Column[]; now?: Scores; before?: Scores; isStale: boolean }): JSX.Element {
  const { columns, now, before, isStale } = props;
  return (
    <>
      {columns.map(({ title, isChange, of }) => (
        <td key={title} class={isStale ? 'stale' : undefined}>
          {isChange ? <Change by={of(now, before)} /> : now ? percent(of(now, before)) : '…'}
        </td>
      ))}
    </>
  );
}

function Intervals({ standings, dataSet }: { standings: readonly Standing[]; dataSet: DataSet }): JSX.Element | null {
  const [now, before] = standings;
  const isReady = before && now.pending + before.pending === 0 && dataSet.tracks.length > 1;
  const found = useMemo(() => isReady && evaluationOf([before, now], dataSet.tracks).differences[0], [standings]);
  if (!found) return null;
  const texts = MEASURES.flatMap(({ key, label }) => {
    const difference = found[key];
    return difference && difference.won + difference.lost > 0 ? `${label} ${intervalText(difference)}` : [];
  });
  return texts.length === 0 ? null : (
    <p class="help" title={INTERVAL_TEXT}>
      95 %: {texts.join(' · ')}
    </p>
  );
}

function LeftOut({ dataSet: { leftOut } }: { dataSet: DataSet }): JSX.Element | null {
  if (leftOut.length === 0) return null;
  return (
    <details class="help">
      <summary>{counted(leftOut.length, 'file')} left out.</summary>
      {leftOut.slice(0, MOST_LEFT_OUT).map(({ path, reason }) => (
        <p key={path}>
          <b>{path}</b>: {reason}
        </p>
      ))}
    </details>
  );
}

export function RecordingList({ dataSet }: { dataSet: DataSet }): JSX.Element {
  const { kept, opened } = useStore(({ kept, recording }) => ({ kept, opened: recording?.track }));
  const [order, setOrder] = useState({ by: '', sign: 1 });
  const current = useCurrent();
  const standings = useStandings(kept ? [current, kept] : [current]);
  const [now, before] = [standings[0], standings.at(1)];
  const { tracks, title } = dataSet;
  const columns = columnsFor(kept?.name);

  // While an edit is being scored, the figures from before it stay, greyed, so that the rows do not jump.
  const last = useRef({ dataSet, tracks: new Map<number, TrackScores>(), mean: undefined as Scores | undefined });
  if (last.current.dataSet !== dataSet) last.current = { dataSet, tracks: new Map(), mean: undefined };
  const isPending = (at: number): boolean => now.tracks[at].error === '';
  for (const [at, track] of now.tracks.entries()) if (!isPending(at)) last.current.tracks.set(at, track);
  if (now.pending === 0) last.current.mean = now.mean;
  const shown = last.current.tracks;

  const sortedBy = columns.find((column) => column.title === order.by);
  const rankOf = (at: number): number => (sortedBy ? (sortedBy.of(shown.get(at), before?.tracks[at]) ?? -2) : at);
  const rows = [...tracks.keys()].sort((a, b) => order.sign * (rankOf(a) - rankOf(b)));
  const heading = (label: string, by: string): JSX.Element => (
    <th key={by} aria-sort={order.by !== by ? undefined : order.sign > 0 ? 'ascending' : 'descending'}>
      <button
        title={`Sort by ${by || 'name'}`}
        onClick={() => setOrder({ by, sign: order.by === by ? -order.sign : 1 })}
      >
        {label}
      </button>
    </th>
  );
  const failed = now.tracks.filter(({ error }) => error).length;
  const sets = now.sets.length > 1 && now.sets.length < tracks.length ? ` of ${counted(now.sets.length, 'set')}` : '';
  return (
    <section class="recording-list" aria-label="Data set" aria-busy={now.pending > 0}>
      <header class="row">
        <h2 class="name" title={title}>
          {title}
        </h2>
        <span class="muted figure spacer">
          {now.pending > 0
            ? `${tracks.length - now.pending} of ${tracks.length} scored`
            : counted(tracks.length, 'recording')}
        </span>
        <Button class="small" icon="previous" title="Hide the list" onClick={() => update({ listHidden: true })} />
        <Button class="small" icon="close" title="Close the data set" onClick={closeDataSet} />
      </header>
      <div class="scrolling">
        <table class="figures">
          <thead>
            <tr>{[heading('Recording', ''), ...columns.map(({ label, title }) => heading(label, title))]}</tr>
          </thead>
          <tbody>
            {rows.map((at) => {
              const { id, name } = tracks[at];
              const outcome = current.outcomes.get(id);
              const remarks = outcome?.scores ? outcome.warnings.join('\n') : outcome?.error;
              return (
                <tr key={id} aria-current={name === opened} onClick={() => attempt(() => openTrack(name))}>
                  <th scope="row">
                    <button class="row" title={[name, remarks].filter(Boolean).join('\n')}>
                      <span class="name">{name}</span>
                      {remarks && <Icon name="alert" />}
                    </button>
                  </th>
                  {shown.get(at)?.error ? (
                    <td class="worse" colSpan={columns.length} title={remarks}>
                      failed
                    </td>
                  ) : (
                    <Cells columns={columns} now={shown.get(at)} before={before?.tracks[at]} isStale={isPending(at)} />
                  )}
                </tr>
              );
            })}
          </tbody>
          <tfoot>
            <tr>
              <th scope="row" title={AVERAGING}>
                Mean{sets}
                {failed > 0 && <span class="worse">, less {failed} failed</span>}
              </th>
              <Cells
                columns={columns}
                now={last.current.mean}
                before={before?.pending ? undefined : before?.mean}
                isStale={now.pending > 0}
              />
            </tr>
          </tfoot>
        </table>
        <LeftOut dataSet={dataSet} />
      </div>
      <Intervals standings={standings} dataSet={dataSet} />
    </section>
  );
}
