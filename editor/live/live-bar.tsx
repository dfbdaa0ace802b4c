import type { JSX } from 'preact';
import { clamp, clockTime } from '../plots/numbers.ts';
import { Button } from '../widgets/button.tsx';
import { SILENCE_DB } from './history.ts';
import { useLive } from './live-state.ts';
import { allowMidi, chooseMidiPort } from './midi-out.ts';
import { chooseDevice } from './session.ts';
import { downloadTake, finishTake, startTake } from './take.ts';

const METER_FLOOR_DB = -72;
const CLIPPING_DB = -0.5;

function Meter(): JSX.Element {
  const level = useLive(({ history }) => Math.round(2 * history.level) / 2);
  const share = clamp(1 - level / METER_FLOOR_DB, 0, 1);
  const isClipping = level >= CLIPPING_DB;
  const text = level <= SILENCE_DB ? 'silent' : isClipping ? 'clipping' : `${Math.round(level)} dB`.replace('-', '−');
  return (
    <div
      class={isClipping ? 'meter clipping' : 'meter'}
      role="meter"
      aria-label="Input level"
      aria-valuemin={SILENCE_DB}
      aria-valuemax={0}
      aria-valuenow={Math.min(0, level)}
      title="The input’s peak level"
    >
      <div class="meter-track">
        <div style={{ clipPath: `inset(0 ${100 * (1 - share)}% 0 0)` }} />
      </div>
      <span>{text}</span>
    </div>
  );
}

function DeviceChoice({ devices }: { devices: readonly MediaDeviceInfo[] }): JSX.Element {
  const input = useLive((state) => state.input);
  const isRecording = useLive(({ takeLength }) => takeLength !== undefined);
  const current = devices.find(({ deviceId }) => deviceId === input?.deviceId);
  return (
    <select
      class="field"
      aria-label="Input"
      title={input && `${current?.label ?? 'The input'}, at ${input.sampleRate} Hz`}
      disabled={isRecording || devices.length === 0}
      value={current?.deviceId ?? ''}
      onChange={({ currentTarget }) => chooseDevice(currentTarget.value)}
    >
      {!current && <option value="">{devices.length > 0 ? 'Choose an input' : 'No input'}</option>}
      {devices.map(({ deviceId, label }, at) => (
        <option key={deviceId} value={deviceId}>
          {label || `Input ${at + 1}`}
        </option>
      ))}
    </select>
  );
}

function MidiChoice(): JSX.Element {
  const ports = useLive(({ midiPorts }) => midiPorts);
  const chosen = useLive(({ midiPort }) => midiPort);
  if (!ports) return <Button icon="midi" text="Send MIDI…" title="Play the notes on a MIDI port" onClick={allowMidi} />;
  return (
    <select
      class="field"
      aria-label="MIDI output"
      value={chosen ?? ''}
      onChange={({ currentTarget }) => chooseMidiPort(currentTarget.value)}
    >
      <option value="">{ports.length > 0 && chosen === undefined ? 'Choose a MIDI port' : 'No MIDI output'}</option>
      {ports.map(({ id, name }) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </select>
  );
}

function TakeButtons(): JSX.Element {
  const input = useLive((state) => state.input);
  const lastTake = useLive((state) => state.lastTake);
  const length = useLive(({ takeLength }) =>
    takeLength === undefined ? undefined : clockTime(Math.floor(takeLength), 0),
  );
  if (length)
    return <Button class="outlined taking" icon="stop" text={`Stop and analyse · ${length}`} onClick={finishTake} />;
  return (
    <>
      {lastTake && <Button icon="export" title={`Download ${lastTake.name}`} onClick={downloadTake} />}
      <Button
        class="outlined take"
        icon="record"
        text="Record a take"
        title="Record the input, then analyse it as a file"
        disabled={!input}
        onClick={() => input && startTake(input.sampleRate)}
      />
    </>
  );
}

export function LiveBar({ devices }: { devices: readonly MediaDeviceInfo[] }): JSX.Element {
  return (
    <div class="transport">
      <DeviceChoice devices={devices} />
      <Meter />
      <span class="spacer" />
      <MidiChoice />
      <TakeButtons />
    </div>
  );
}
