import type { JSX } from 'preact';
import { runCommand } from '../commands/keys.ts';
import { InputError, quote } from '../../graph-runtime/errors.ts';
import { attempt } from '../state/messages.ts';
import { typedNumber } from '../plots/numbers.ts';
import { update, useStore } from '../state/store.ts';
import { duration } from '../state/view.ts';
import { Button } from '../widgets/button.tsx';
import { TextField } from '../widgets/text-field.tsx';
import { findTheBeat, parseTempo, removeBeat, scaleTempo, setBeat, setTempo } from './beat.ts';
import { GridChoice } from './fields.tsx';
import { canEditNotes } from './shown.ts';

function parseFirstBeat(text: string): number {
  const seconds = typedNumber(text);
  if (text.trim() !== '' && Math.abs(seconds) <= duration()) return seconds;
  throw new InputError(`Bar 1 must start at a time in seconds, within the recording, but that is ${quote(text)}.`);
}

export function BeatSection(): JSX.Element {
  const { beat, grid, snaps, hasNotes } = useStore((state) => {
    const { beat, grid, snaps } = state;
    return { beat, grid, snaps, hasNotes: canEditNotes(state) };
  });
  return (
    <section aria-label="Beat">
      <h3>Beat</h3>
      <div class="row">
        <Button class="outlined" text="Find the beat" disabled={!hasNotes} onClick={findTheBeat} />
        {/* A tap counts when the finger lands, and not when it lifts. */}
        <span onPointerDown={() => runCommand('tap')}>
          <Button
            class="outlined"
            text="Tap"
            title="Tap along while it plays, starting on the first beat of a bar (T)"
            disabled={!hasNotes}
            onClick={({ detail }) => detail === 0 && runCommand('tap')}
          />
        </span>
        <span class="spacer" />
        {beat && <Button icon="close" title="Remove the beat" onClick={removeBeat} />}
      </div>
      <div class="row">
        <span class="name">Beats a minute</span>
        {beat && <Button class="outlined small" text="÷2" title="Halve the tempo" onClick={() => scaleTempo(0.5)} />}
        {beat && <Button class="outlined small" text="×2" title="Double the tempo" onClick={() => scaleTempo(2)} />}
        <TextField
          class="number"
          name="beat-tempo"
          label="Beats a minute"
          placeholder="none"
          value={beat ? String(Number(beat.tempo.toFixed(3))) : ''}
          onCommit={(text) => attempt(() => (text.trim() === '' ? removeBeat() : setTempo(parseTempo(text))))}
        />
      </div>
      {beat && (
        <>
          <div class="row">
            <span class="name">Bar 1 starts at, in seconds</span>
            <TextField
              class="number"
              name="beat-start"
              label="Bar 1 starts at"
              value={beat.firstBeat.toFixed(3)}
              onCommit={(text) => setBeat('Move the beat', { ...beat, firstBeat: parseFirstBeat(text) })}
            />
          </div>
          <div class="row">
            <label class="row spacer">
              <input type="checkbox" checked={snaps} onChange={() => update({ snaps: !snaps })} />
              Edits snap to the grid
            </label>
            <GridChoice label="Grid" value={grid} onChange={(chosen = grid) => update({ grid: chosen })} />
          </div>
          <p class="help">The notes stay as they were played. Export can quantise them.</p>
        </>
      )}
    </section>
  );
}
