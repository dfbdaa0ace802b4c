import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { FORMAT_NAMES, OUTPUT_FORMATS, type OutputFormat } from '../../formats/output/formats.ts';
import { messageOf } from '../../graph-runtime/errors.ts';
import { resultTap } from '../../library/results.ts';
import { type Grid, TEMPO } from '../../music/beat.ts';
import { exportResult } from '../files/save.ts';
import { findTheBeat } from '../notes/beat.ts';
import { GridChoice, SliderRow } from '../notes/fields.tsx';
import { hasCorrections } from '../notes/work-file.ts';
import { clockTime } from '../plots/numbers.ts';
import { attempt } from '../state/messages.ts';
import { getState, useStore } from '../state/store.ts';
import { Button } from '../widgets/button.tsx';
import { closeOverlay, Dialog } from '../widgets/floating.tsx';

interface Choices {
  readonly format: OutputFormat;
  readonly onlyRegion: boolean;
  readonly fromZero: boolean;
  /** As typed. It counts where there is no beat. */
  readonly tempo: string;
  readonly grid?: Grid;
  /** In percent. */
  readonly strength: number;
  readonly bends: boolean;
}

interface Props {
  readonly choices: Choices;
  readonly change: (change: Partial<Choices>) => void;
}

let lastUsed: Choices = {
  format: 'mid',
  onlyRegion: true,
  fromZero: false,
  tempo: String(TEMPO.usual),
  strength: 100,
  bends: false,
};

function Tick({
  name,
  label,
  help,
  choices,
  change,
}: Props & { name: 'onlyRegion' | 'fromZero' | 'bends'; label: string; help?: string }): JSX.Element {
  return (
    <label class="row">
      <input type="checkbox" checked={choices[name]} onChange={() => change({ [name]: !choices[name] })} />
      <span>
        {label} <span class="muted">{help}</span>
      </span>
    </label>
  );
}

function Timing({ choices, change }: Props): JSX.Element {
  const { beat } = useStore(({ beat }) => ({ beat }));
  const [fault, setFault] = useState<string>();
  const find = (): Promise<void> =>
    findTheBeat().catch((error: unknown) => {
      setFault(`${messageOf(error)} That is done in the notes view, under Beat.`);
      change({ grid: undefined });
    });
  const isMidi = choices.format === 'mid';
  return (
    <>
      <h3>Timing</h3>
      {beat && (
        <p>
          The beat is {Number(beat.tempo.toFixed(3))} a minute, with bar 1 at {clockTime(Math.max(0, beat.firstBeat))}.{' '}
          {isMidi && (
            <span class="muted">Let your sequencer import the file’s tempo, and its beats will be the music’s.</span>
          )}
        </p>
      )}
      {!beat && isMidi && (
        <div class="row wrapping">
          <label class="row">
            Tempo
            <input
              class="field number"
              type="number"
              min={TEMPO.lowest}
              max={TEMPO.highest}
              step="any"
              value={choices.tempo}
              onInput={({ currentTarget }) => change({ tempo: currentTarget.value })}
            />
          </label>
          <span class="spacer" />
          <Button class="outlined" text="Find the beat" onClick={find} />
          <p class="help">A tempo alone moves no note, and its beats count from 0:00.</p>
        </div>
      )}
      <div class="row">
        Quantise
        <GridChoice
          label="Quantise"
          none="No, as played"
          value={choices.grid}
          onChange={(grid) => (change({ grid }), grid && !beat && void find())}
        />
      </div>
      {choices.grid && (
        <SliderRow
          label="Strength"
          unit="%"
          max={100}
          value={choices.strength}
          onChange={(strength) => change({ strength })}
        />
      )}
      {fault && !beat && (
        <p class="problem" role="alert">
          {fault}
        </p>
      )}
    </>
  );
}

export function ExportDialog(): JSX.Element {
  const { plan, region, beat, corrections } = useStore(({ place, region, beat, corrections }) => ({
    plan: place.plan,
    region,
    beat,
    corrections,
  }));
  const [choices, setChoices] = useState<Choices>({
    ...lastUsed,
    onlyRegion: true,
    grid: getState().beat && lastUsed.grid,
  });
  const props: Props = { choices, change: (change) => setChoices((old) => ({ ...old, ...change })) };
  const { format, grid, bends, fromZero } = choices;
  const tempo = Number(choices.tempo);
  const kind = format === 'f0' ? 'pitches' : 'notes';
  const needsTempo = format === 'mid' && !beat;
  const obstacle = !resultTap(plan, kind)
    ? `The patch needs a ${kind}-out node that can run.`
    : needsTempo && !(tempo >= TEMPO.lowest && tempo <= TEMPO.highest)
      ? `The tempo must be from ${TEMPO.lowest} to ${TEMPO.highest}.`
      : undefined;
  const save = (): void => {
    lastUsed = choices;
    closeOverlay();
    const part = region && choices.onlyRegion ? { ...region, fromZero } : undefined;
    const quantise = grid && { grid, strength: choices.strength / 100 };
    const timing = beat ? { ...beat, quantise } : needsTempo ? { tempo } : {};
    attempt(() => exportResult({ format, corrections, part, bends, ...timing }));
  };
  return (
    <Dialog title="Export" class="export">
      <div class="formats" role="radiogroup" aria-label="Format">
        {FORMAT_NAMES.map((name) => (
          <label key={name} class="row">
            <input
              type="radio"
              name="format"
              checked={name === format}
              onChange={() => props.change({ format: name })}
            />
            <b>{OUTPUT_FORMATS[name].ending}</b>
            <span>{OUTPUT_FORMATS[name].description}</span>
          </label>
        ))}
      </div>
      {region && (
        <Tick
          {...props}
          name="onlyRegion"
          label="Only the looped region,"
          help={`${clockTime(region.from)} to ${clockTime(region.to)}`}
        />
      )}
      {region && choices.onlyRegion && (
        <Tick {...props} name="fromZero" label="Count time from its start," help="and not from the recording’s" />
      )}
      {format !== 'f0' && <Timing {...props} />}
      {format === 'mid' && (
        <Tick {...props} name="bends" label="Pitch bends" help="for each note, on its own channel (MPE)" />
      )}
      <footer class="row">
        <span class={obstacle ? 'problem spacer' : 'muted spacer'}>
          {obstacle ?? (hasCorrections({ corrections }) && 'With your corrections.')}
        </span>
        <Button
          class="primary"
          icon="export"
          text={`Export ${OUTPUT_FORMATS[format].ending}`}
          disabled={obstacle !== undefined || (grid !== undefined && !beat)}
          onClick={save}
        />
      </footer>
    </Dialog>
  );
}
