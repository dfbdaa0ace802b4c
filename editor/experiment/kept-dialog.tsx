// The table of kept results.
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { stringifyPatch } from '../../graph-runtime/document/save.ts';
import { describeChanges } from '../../library/changes.ts';
import type { PatchDifference } from '../../library/experiments/evaluation.ts';
import { differenceTable, INTERVAL_TEXT } from '../../library/experiments/tables/differences.ts';
import type { Table } from '../../library/experiments/tables/table.ts';
import { trackTable } from '../../library/experiments/tables/tracks.ts';
import { tablesAsCsv, tablesAsLatex } from '../../library/experiments/tables/write.ts';
import { counted, percent } from '../../library/wording.ts';
import { download } from '../files/save.ts';
import { useStore, type KeptResult } from '../state/store.ts';
import { Button, SureButton } from '../widgets/button.tsx';
import { Dialog } from '../widgets/floating.tsx';
import { TextField } from '../widgets/text-field.tsx';
import { Change, intervalText } from './figures.tsx';
import { adoptPatch, chooseBaseline, compareWithBaseline, forgetResult, keepResult, renameResult } from './kept.ts';
import { evaluationOf, MEASURES, useCurrent, useStandings, useTracks, type Standing } from './use-scores.ts';

const OPEN_PATCH = 'The open patch';
const FEW_CHANGES = 3;

function Changes({ from, to }: { from: Patch; to: Patch }): JSX.Element {
  const nodeSet = useStore(({ place }) => place.nodeSet);
  const lines = useMemo(() => describeChanges(from, to, nodeSet), [from, to, nodeSet]);
  const list = lines.map((line) => <p key={line}>{line}</p>);
  if (lines.length <= FEW_CHANGES) return <>{lines.length > 0 ? list : <p class="muted">None</p>}</>;
  return (
    <details class="help">
      <summary>
        {lines[0]}, and {counted(lines.length - 1, 'other change')}.
      </summary>
      {list.slice(1)}
    </details>
  );
}

function Figures({ standing, against }: { standing: Standing; against?: PatchDifference }): JSX.Element {
  const failures = standing.tracks.flatMap(({ name, error }) => (error ? `${name}: ${error}` : []));
  return (
    <>
      {MEASURES.map(({ key, of }) => {
        const difference = against?.[key];
        return (
          <td key={key}>
            <b>{standing.pending > 0 ? '…' : percent(of(standing.mean))}</b> <Change by={difference?.difference} />
            {difference?.interval && difference.won + difference.lost > 0 && (
              <small title={`Better on ${difference.won}, worse on ${difference.lost}`}>
                {intervalText(difference)}
              </small>
            )}
            {failures.length > 0 && (
              <small class="worse" title={failures.join('\n')}>
                {failures.length} failed
              </small>
            )}
          </td>
        );
      })}
    </>
  );
}

function Actions({ result, canCompare }: { result: KeptResult; canCompare: boolean }): JSX.Element {
  const { id, name, patch } = result;
  const save = (): void => download(`${name}.json`, stringifyPatch(patch), 'application/json');
  return (
    <div class="row">
      <Button
        class="outlined small"
        text="Restore"
        title={`Put ${name} on the canvas`}
        onClick={() => adoptPatch(patch, `Restore ${name}`)}
      />
      <Button
        class="outlined small"
        text="Compare"
        title="Show where its notes differ from the baseline’s"
        disabled={!canCompare}
        onClick={() => compareWithBaseline(result)}
      />
      <Button class="small" icon="export" title={`Download the patch of ${name}`} onClick={save} />
      <SureButton class="small" icon="trash" title={`Delete ${name}`} sure="Delete" onClick={() => forgetResult(id)} />
    </div>
  );
}

export function KeptDialog(): JSX.Element {
  const { results, kept, nodeSet, title } = useStore(({ results, kept, place, dataSet }) => ({
    results,
    kept,
    nodeSet: place.nodeSet,
    title: dataSet?.title,
  }));
  const [tracks, current] = [useTracks(), useCurrent()];
  const rows = [...results, { ...current, name: OPEN_PATCH }];
  const standings = useStandings(rows);
  const base = results.findIndex(({ id }) => id === kept?.id);
  const pending = standings.reduce((sum, standing) => sum + standing.pending, 0);
  const inOrder = [...rows.keys()].sort((a, b) => Number(b === base) - Number(a === base));
  const evaluation = useMemo(
    () =>
      pending === 0 && tracks.length > 0
        ? evaluationOf(
            inOrder.map((at) => standings[at]),
            tracks,
          )
        : undefined,
    [standings, base],
  );
  const changesOf = (patch: Patch): string[] => describeChanges(rows[inOrder[0]].patch, patch, nodeSet);

  const save = (ending: string, type: string, write: (tables: readonly Table[]) => string): void => {
    if (!evaluation) return;
    const changes: Table = {
      title: `Changes from ${evaluation.patches[0].name}`,
      groups: [''],
      columns: ['changes'],
      rows: inOrder
        .slice(1)
        .map((at) => ({ label: rows[at].name, cells: [[changesOf(rows[at].patch).join('; ') || 'none']] })),
    };
    const tables = [trackTable(evaluation), ...(results.length > 0 ? [differenceTable(evaluation), changes] : [])];
    download(`results${ending}`, write(tables), type);
  };
  const scope =
    tracks.length === 0
      ? 'Open a truth or a folder of recordings to score them.'
      : `Scores in percent, on ${title ? `${title}: ${counted(tracks.length, 'recording')}` : tracks[0].name}.`;
  return (
    <Dialog title="Kept results" class="kept">
      <p class="muted" role="status">
        {scope} {pending > 0 && `${counted(pending, 'score')} to come…`}
      </p>
      <table class="figures" aria-busy={pending > 0}>
        <thead>
          <tr>
            <th>Baseline</th>
            <th>Name</th>
            {MEASURES.map(({ label }) => (
              <th key={label}>{label}</th>
            ))}
            <th>{kept ? `Changes from ${kept.name}` : 'Patch'}</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {rows.map(({ id, name, patch }, at) => {
            const result = results.at(at);
            return (
              <tr key={id}>
                <td>
                  {result && (
                    <input
                      type="radio"
                      name="baseline"
                      aria-label={`${name} is the baseline`}
                      checked={at === base}
                      onChange={() => chooseBaseline(result)}
                    />
                  )}
                </td>
                <th scope="row">
                  {result ? (
                    <TextField
                      name="result-name"
                      label={`Name of ${name}`}
                      value={name}
                      onCommit={(text) => renameResult(result, text.trim())}
                    />
                  ) : (
                    name
                  )}
                </th>
                <Figures
                  standing={standings[at]}
                  against={kept && at !== base ? evaluation?.differences[inOrder.indexOf(at) - 1] : undefined}
                />
                <td class="words">
                  {kept && at !== base ? (
                    <Changes from={rows[inOrder[0]].patch} to={patch} />
                  ) : (
                    <p class="muted">{patch.title ?? 'Untitled'}</p>
                  )}
                </td>
                <td>
                  {result ? (
                    <Actions result={result} canCompare={!!kept && at !== base} />
                  ) : (
                    <div class="row">
                      <Button class="primary small" text="Keep" onClick={keepResult} />
                      <Button
                        class="outlined small"
                        text="Compare"
                        disabled={!kept}
                        onClick={() => compareWithBaseline(undefined)}
                      />
                    </div>
                  )}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      <div class="row">
        <p class="help spacer">{kept && tracks.length > 1 && INTERVAL_TEXT}</p>
        <Button
          class="outlined"
          icon="export"
          text="CSV"
          disabled={!evaluation}
          onClick={() => save('.csv', 'text/csv', tablesAsCsv)}
        />
        <Button
          class="outlined"
          icon="export"
          text="LaTeX"
          disabled={!evaluation}
          onClick={() => save('.tex', 'text/plain', tablesAsLatex)}
        />
      </div>
    </Dialog>
  );
}
