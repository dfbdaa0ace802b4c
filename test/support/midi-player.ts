import { parseMidi } from 'midi-file';

/** Follows a file as a synthesiser would. Bends are in semitones, under the range that the file sets for each channel. */
export function playMidi(bytes: Uint8Array) {
  const { header, tracks } = parseMidi(bytes);
  const channels = Array.from({ length: 16 }, () => ({ bend: 0, range: 2, parameter: 127 }));
  const notes: { onset: number; offset: number; midi: number; velocity: number; channel: number; bends: number[] }[] =
    [];
  let sounding: typeof notes = [];
  let secondsPerBeat = 0.5;
  let time = 0;
  for (const event of tracks[0]) {
    time += (event.deltaTime * secondsPerBeat) / header.ticksPerBeat!;
    if (event.type === 'setTempo') secondsPerBeat = event.microsecondsPerBeat / 1e6;
    if (!('channel' in event)) continue;
    const { channel } = event;
    const state = channels[channel];
    if (event.type === 'controller') {
      if (event.controllerType === 100) state.parameter = event.value;
      if (event.controllerType === 6 && state.parameter === 0) state.range = event.value;
    } else if (event.type === 'pitchBend') {
      state.bend = (event.value / 8192) * state.range;
      for (const note of sounding) if (note.channel === channel) note.bends.push(state.bend);
    } else if (event.type === 'noteOn' || event.type === 'noteOff') {
      const same = sounding.find((note) => note.channel === channel && note.midi === event.noteNumber);
      if ((event.type === 'noteOn') === (same !== undefined)) throw new Error(`A stray ${event.type} at ${time} s`);
      if (same) {
        same.offset = time;
        sounding = sounding.filter((note) => note !== same);
      } else {
        notes.push({
          onset: time,
          offset: NaN,
          midi: event.noteNumber,
          velocity: event.velocity,
          channel,
          bends: [state.bend],
        });
        sounding.push(notes.at(-1)!);
      }
    }
  }
  return { notes, beatsPerMinute: 60 / secondsPerBeat, finalBends: channels.map(({ bend }) => bend) };
}
