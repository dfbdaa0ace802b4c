import { noteName, preset, transcribe } from 'pitchpatch';

self.onmessage = async ({ data: file }) => {
  try {
    const { notes } = await transcribe(preset('kraft-2015'), file);
    self.postMessage(notes.map(({ midi }) => noteName(midi)).join(' '));
  } catch (error) {
    self.postMessage(error.message);
  }
};
