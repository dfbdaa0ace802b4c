// Web MIDI. It keeps its own list of the notes that are on, so that it can end them even if the worker is gone.
import { InputError } from '../../graph-runtime/errors.ts';
import type { LiveEvent } from '../../library/live/index.ts';
import { tell } from '../state/messages.ts';
import { updateLive } from './live-state.ts';

const [NOTE_ON, NOTE_OFF] = [0x90, 0x80];
const RELEASE_VELOCITY = 64;

let access: MIDIAccess | undefined;
let output: MIDIOutput | undefined;
const sounding = new Set<number>();

function send(message: number[]): void {
  try {
    output?.send(message);
  } catch {
    // The port has gone, which `listPorts` is about to report.
  }
}

function release(midi: number): void {
  if (sounding.delete(midi)) send([NOTE_OFF, midi, RELEASE_VELOCITY]);
}

export function releaseMidiNotes(): void {
  sounding.forEach(release);
}

export function sendMidi({ type, midi, velocity }: LiveEvent): void {
  release(midi);
  if (type === 'noteOff' || !output) return;
  sounding.add(midi);
  send([NOTE_ON, midi, velocity]);
}

export function chooseMidiPort(id: string): void {
  releaseMidiNotes();
  output = connectedPorts().find((port) => port.id === id);
  updateLive({ midiPort: output?.id });
}

function connectedPorts(): MIDIOutput[] {
  return [...(access?.outputs.values() ?? [])].filter(({ state }) => state === 'connected');
}

function listPorts(): void {
  if (output?.state === 'disconnected') {
    tell('warning', `The MIDI port ${output.name} was disconnected.`);
    chooseMidiPort('');
  }
  updateLive({ midiPorts: connectedPorts().map(({ id, name }) => ({ id, name: name ?? id })) });
}

/** Only on request, because the browser asks the user. */
export async function allowMidi(): Promise<void> {
  if (!navigator.requestMIDIAccess)
    throw new InputError('This browser has no Web MIDI. Chrome, Edge and Firefox have.');
  access = await navigator.requestMIDIAccess().catch((error: Error) => {
    const isRefusal = error.name === 'NotAllowedError' || error.name === 'SecurityError';
    throw new InputError(
      isRefusal
        ? 'MIDI is not allowed for this page. Allow it with the icon in the address bar.'
        : `MIDI cannot be used: ${error.message}`,
    );
  });
  access.onstatechange = listPorts;
  listPorts();
  if (connectedPorts().length > 0) return;
  tell(
    'info',
    'There is no MIDI output. To reach a program, add a virtual port: IAC Driver, loopMIDI or Midi Through.',
  );
}
