// The open recording's result in figures: how many notes, how well they agree with the truth, and with the baseline.
import type { JSX } from 'preact';
import { counted, percent } from '../../library/wording.ts';
import type { Scores } from '../../music/measures/index.ts';
import { Change, changeBetween } from '../experiment/figures.tsx';
import { chooseBaseline } from '../experiment/kept.ts';
import { closeTruth, openTruth } from '../state/recording.ts';
import { update, useStore, type KeptResult, type Outcome, type Truth } from '../state/store.ts';
import { compareNotes } from '../timeline/comparison.ts';
import { differencesOf } from '../timeline/differences.ts';
import { Button, CommandButton } from '../widgets/button.tsx';

/** Precision, recall and F. */
const MEASURES: Readonly<Record<string, (scores: Scores) => readonly number[] | undefined>> = {
  'Note F': ({ notes }) => notes && [notes.Precision_no_offset, notes.Recall_no_offset, notes['F-measure_no_offset']],
  'Frame F': ({ frames }) => frames && [frames.Precision, frames.Recall, frames['F-measure']],
};

function Score({ name, current, kept }: { name: string; current: Outcome; kept: Outcome }): JSX.Element | null {
  const [now, before] = [current, kept].map(({ judgement }) => judgement && MEASURES[name](judgement.scores));
  if (!now) return null;
  return (
    <div class="score" role="group" aria-label={name}>
      <span class="muted">{name}</span>
      <b>{percent(now[2])}</b>
      <Change by={changeBetween(before?.[2], now[2])} />
      <small title="Precision and recall">{`P ${percent(now[0])} · R ${percent(now[1])}`}</small>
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
      <CommandButton name="nextError" class="small reversed" icon="next" text="Next error" />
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

function BaselineRow({ kept }: { kept: KeptResult }): JSX.Element {
  const sides = useStore(({ current, keptOutcome, rival, rivalOutcome, layer }) => ({
    current,
    keptOutcome,
    rival,
    rivalOutcome,
    layer,
  }));
  const [differences, isShown] = [differencesOf(sides), sides.layer === 'differences'];
  return (
    <div class="row legend">
      <span class="only-kept name" title={`The baseline is ${kept.name}`}>
        {differences?.onlyBefore.length ?? '…'} only in {kept.name}
      </span>
      <span class="only-current name">
        {differences?.onlyAfter.length ?? '…'} only {sides.rival ? `in ${sides.rival.name}` : 'here'}
      </span>
      <div class="spacer" />
      <Button
        class="small"
        text="Show"
        title="Draw just the notes that differ"
        pressed={isShown}
        onClick={() => update({ layer: isShown ? 'notes' : 'differences' })}
      />
      <Button
        class="small"
        icon="close"
        title={`Stop comparing with ${kept.name}`}
        onClick={() => chooseBaseline(undefined)}
      />
    </div>
  );
}

export function Results(): JSX.Element {
  const { current, truth, kept, keptOutcome, count, hiddenSet, isStale } = useStore((state) => {
    const { current, truth, kept, keptOutcome, results, running, dataSet, listHidden } = state;
    const hiddenSet = listHidden ? dataSet : undefined;
    return { current, truth, kept, keptOutcome, count: results.length, hiddenSet, isStale: running !== undefined };
  });
  const [notes, trueNotes] = [current.result?.notes, truth?.annotation.notes];
  const verdicts = compareNotes(trueNotes, notes);
  const absent = isStale || !current.result ? 'No result' : 'Nothing reaches notes-out';
  return (
    <section class="results" aria-label="Results" aria-busy={isStale}>
      <div class="row">
        <h2 class="spacer">{notes ? counted(notes.length, 'note') : absent}</h2>
        {!truth && (
          <CommandButton
            name="openTruth"
            class="outlined"
            text="Truth…"
            title="Open a truth file, to score the result"
          />
        )}
        <CommandButton name="keep" class="outlined" text="Keep" />
        {count > 0 && <CommandButton name="results" class="outlined" text={`${count} kept…`} />}
      </div>
      {truth && (
        <div class="scores">
          {Object.keys(MEASURES).map((name) => (
            <Score key={name} name={name} current={current} kept={keptOutcome} />
          ))}
        </div>
      )}
      {truth && (
        <div class="row legend">
          <span class="hit">{verdicts ? counted(verdicts.shared, 'hit') : 'hit'}</span>
          <span class="false-alarm name">
            {verdicts && notes ? counted(notes.length - verdicts.shared, 'false alarm') : 'false alarm'}
          </span>
          <span class="miss">{verdicts && trueNotes ? trueNotes.length - verdicts.shared : ''} missed</span>
        </div>
      )}
      {kept && <BaselineRow kept={kept} />}
      {truth && <TruthRow truth={truth} />}
      {hiddenSet && (
        <Button
          class="outlined small"
          text={`Show the ${counted(hiddenSet.tracks.length, 'recording')}`}
          onClick={() => update({ listHidden: false })}
        />
      )}
    </section>
  );
}
