// The tools above the roll. Between them and the roll itself, a finger can do all that the keys can.
import type { JSX } from 'preact';
import { InputError, quote } from '../../graph-runtime/errors.ts';
import { MIDI_NOTES, noteName, parseNoteName } from '../../music/pitch-scale.ts';
import { getState, update, useStore } from '../state/store.ts';
import { Button, CommandButton } from '../widgets/button.tsx';
import { TextField } from '../widgets/text-field.tsx';
import { changeVelocity, transposeChosen } from './editing.ts';
import { SliderRow } from './fields.tsx';
import { chosenNotes, doubtfulNotes } from './shown.ts';

const TOOLS = [
  { tool: 'select', icon: 'pointer', text: 'Select', title: 'Select, move and resize notes. Double-click to add one.' },
  { tool: 'draw', icon: 'pencil', text: 'Draw', title: 'Click or drag to add a note' },
  { tool: 'split', icon: 'scissors', text: 'Split', title: 'Click a note to split it there' },
] as const;

function setPitch(text: string): void {
  const midi = /^\d+$/.test(text.trim()) ? Number(text) : parseNoteName(text.trim());
  if (midi === undefined || midi < 0 || midi >= MIDI_NOTES)
    throw new InputError(`A pitch is a name such as C3, or a MIDI number from 0 to 127, but this is ${quote(text)}.`);
  const note = chosenNotes(getState()).at(0);
  if (note) transposeChosen(midi - note.midi);
}

export function Toolbar(): JSX.Element {
  const { present, chosen, doubts } = useStore((state) => ({
    present: state.tool,
    chosen: chosenNotes(state),
    doubts: doubtfulNotes(state).size,
  }));
  const first = chosen.at(0);
  return (
    <div class="note-tools">
      <div class="segments" role="group" aria-label="Tool">
        {TOOLS.map(({ tool, ...props }) => (
          <Button key={tool} {...props} pressed={tool === present} onClick={() => update({ tool })} />
        ))}
      </div>
      <CommandButton name="deleteNotes" icon="trash" text="Delete" />
      <CommandButton name="joinNotes" icon="join" text="Join" />
      <CommandButton name="confirmNotes" icon="check" text="Confirm" />
      <CommandButton name="nextDoubt" class="warning doubts" icon="doubt" text={`${doubts} doubtful`} />
      <div class="row selection">
        {!first && (
          <span class="muted hint-for-mouse">Click a note to hear and change it. Double-click to add one.</span>
        )}
        {!first && (
          <span class="muted hint-for-touch">Tap a note to change it. Hold, then drag, to select several.</span>
        )}
        {first && chosen.length === 1 && (
          <TextField
            class="number pitch"
            name="note-pitch"
            label="Pitch"
            value={noteName(first.midi)}
            onCommit={setPitch}
            onStep={transposeChosen}
          />
        )}
        {first && <CommandButton name="notesDown" icon="down" />}
        {first && <CommandButton name="notesUp" icon="up" />}
        {first && (
          <SliderRow
            label="Velocity"
            min={1}
            max={127}
            value={first.velocity}
            onChange={(value, gesture) =>
              changeVelocity((velocity) => velocity + value - Math.round(chosenNotes(getState())[0].velocity), gesture)
            }
          />
        )}
      </div>
    </div>
  );
}
