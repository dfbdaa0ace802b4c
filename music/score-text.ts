import type { Note } from './notes.ts';
import { hzToMidi, midiToHz, parseNoteName } from './pitch-scale.ts';

const LATEST_SECONDS = 7200;

/** A short piece in three voices, written for this project. */
export const DEMO_SCORE = [
  '0.2 1.15 C3 G3; 0.2 0.55 E4; 0.8 0.55 A4',
  '1.4 1.15 F3 A3; 1.4 0.55 D5; 2 0.55 B4',
  '2.6 1.15 D3 F4; 2.6 0.55 C5; 3.2 0.55 B4',
  '3.8 1.15 G3 B3; 3.8 0.25 F4; 4.1 0.25 A4; 4.4 0.55 E5',
  '5 1.15 A3 C4; 5 0.55 G4; 5.6 0.55 F4',
  '6.2 0.55 F3 D4 G#4; 6.8 0.55 G3 F4 B4',
  '7.4 1.4 C3 G3 E4 A4',
].join('; ');

function parsePitch(text: string, tuningHz: number): number | undefined {
  const midi = parseNoteName(text);
  if (midi !== undefined) return midiToHz(midi, tuningHz);
  const hz = Number(/^([\d.]+)hz$/i.exec(text)?.[1]);
  return hz >= 10 && hz <= 12000 ? hz : undefined;
}

/** Reads entries such as `0.5 2 C4 E4 659Hz` (onset, duration, pitches), parted by semicolons or lines. */
export function parseScore(text: string, tuningHz: number, refuse: (fault: string) => never): Note[] {
  const entries = text.split(/[;\n]/).map((entry) => entry.trim());
  const notes = entries.filter(Boolean).flatMap((entry) => {
    const words = entry.split(/\s+/);
    const [onset, duration] = words.map(Number);
    if (!(onset >= 0 && duration > 0 && onset + duration <= LATEST_SECONDS && words.length > 2)) {
      refuse(
        `has "${entry}", where it needs an onset and a duration in seconds (${LATEST_SECONDS} in all at most), then pitches.`,
      );
    }
    return words.slice(2).map((word): Note => {
      const hz = parsePitch(word, tuningHz) ?? refuse(`has "${word}", where it needs a pitch such as C#4 or 440Hz.`);
      return {
        onset,
        offset: onset + duration,
        midi: Math.round(hzToMidi(hz, tuningHz)),
        hz,
        velocity: 80,
        confidence: 1,
      };
    });
  });
  return notes.sort((a, b) => a.onset - b.onset || a.hz - b.hz);
}
