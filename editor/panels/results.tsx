// The result in figures: how many notes, how well they agree with the truth, and how they differ from A.
import type { JSX } from 'preact';
import type { Scores } from '../../music/measures/index.ts';
import { counted } from '../plots/numbers.ts';
import { forgetA, swapWithA } from '../state/analysis.ts';
import { closeTruth, openTruth } from '../state/recording.ts';
import { useStore, type Outcome, type Truth } from '../state/store.ts';
import { compareNotes } from '../timeline/comparison.ts';
import { Button, CommandButton } from '../widgets/button.tsx';

/** Precision, recall and F. */
const MEASURES: Readonly<Record<string, (scores: Scores) => readonly number[] | undefined>> = {
  'Note F': ({ notes }) => notes && [notes.Precision_no_offset, notes.Recall_no_offset, notes['F-measure_no_offset']],
  'Frame F': ({ frames }) => frames && [frames.Precision, frames.Recall, frames['F-measure']],
};

const percent = (share: number): string => (100 * share).toFixed(1);

function Score({ name, current, kept }: { name: string; current: Outcome; kept: Outcome }): JSX.Element | null {
  const [now, before] = [current, kept].map(({ judgement }) => judgement && MEASURES[name](judgement.scores));
  if (!now) return null;
  const change = before && Number(percent(now[2])) - Number(percent(before[2]));
  return (
    <div class="score" role="group" aria-label={name}>
      <span class="muted">{name}</span>
      <b>{percent(now[2])}</b>
      {!!change && (
        <span class={change > 0 ? 'better' : 'worse'}>{`${change > 0 ? '+' : '−'}${Math.abs(change).toFixed(1)}`}</span>
      )}
      <small title="Precision and recall">{`P ${percent(now[0])} · R ${percent(now[1])}${before ? ` · A ${percent(before[2])}` : ''}`}</small>
    </div>
  );
}

function TruthRow({ truth }: { truth: Truth }): JSX.Element {
  const { files, options } = truth;
  const pedal = options.sustainPedal === true;
  return (
    <div class="row">
      <CommandButton name="openTruth" class="quiet small file" text={`Truth: ${truth.name}`} />
      <span class="spacer" />
      {files?.some(({ name }) => /\.midi?$/i.test(name)) && (
        <Button
          class="small"
          text="Pedal"
          title="Notes last until the sustain pedal is released"
          pressed={pedal}
          onClick={() => openTruth(files, { ...options, sustainPedal: !pedal })}
        />
      )}
      <Button class="small" icon="close" title="Close the truth" onClick={closeTruth} />
    </div>
  );
}

export function Results(): JSX.Element {
  const { current, truth, kept, keptOutcome, isStale } = useStore(({ current, truth, kept, keptOutcome, running }) => ({
    current,
    truth,
    kept,
    keptOutcome,
    isStale: running !== undefined,
  }));
  const notes = current.result?.notes;
  const [trueNotes, keptNotes] = [truth?.annotation.notes, keptOutcome.result?.notes];
  const [verdicts, changes] = [compareNotes(trueNotes, notes), compareNotes(keptNotes, notes)];
  const absent = isStale || !current.result ? 'No result' : 'Nothing reaches notes-out';
  return (
    <section class="results" aria-label="Results" aria-busy={isStale}>
      <div class="row">
        <h2 class="spacer">{notes ? `${kept ? 'B: ' : ''}${counted(notes.length, 'note')}` : absent}</h2>
        {!truth && (
          <CommandButton
            name="openTruth"
            class="outlined"
            text="Truth…"
            title="Open a truth file, to score the result"
          />
        )}
        <CommandButton name="keep" class="outlined" text="Keep as A" />
      </div>
      {truth && (
        <div class="scores">
          {Object.keys(MEASURES).map((name) => (
            <Score key={name} name={name} current={current} kept={keptOutcome} />
          ))}
        </div>
      )}
      {truth && (
        <p class="row legend">
          <span class="hit">{verdicts ? counted(verdicts.shared, 'hit') : 'hit'}</span>
          <span class="false-alarm">
            {verdicts && notes ? counted(notes.length - verdicts.shared, 'false alarm') : 'false alarm'}
          </span>
          <span class="miss">{verdicts && trueNotes ? trueNotes.length - verdicts.shared : ''} missed</span>
        </p>
      )}
      {kept && (
        <div class="row legend" title={`A is ${kept.patch.title ?? kept.origin.name}`}>
          <span class="only-kept">{changes && keptNotes ? keptNotes.length - changes.shared : '…'} only in A</span>
          <span class="only-current spacer">{changes && notes ? notes.length - changes.shared : '…'} only in B</span>
          <Button class="small" icon="swap" title="Swap A and B" onClick={swapWithA} />
          <Button class="small" icon="close" title="Forget A" onClick={forgetA} />
        </div>
      )}
      {truth && <TruthRow truth={truth} />}
    </section>
  );
}
