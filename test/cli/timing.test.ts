import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { createProgram } from '../../cli/program.ts';
import { renderTones } from '../../dsp/synthesis.ts';
import { floatWav } from '../support/audio-files.ts';
import { scratchFolder } from '../support/command.ts';
import { join as joinSamples } from '../support/live.ts';
import { playMidi } from '../support/midi-player.ts';
import { note } from '../support/notes.ts';

const folder = scratchFolder();
afterEach(() => vi.restoreAllMocks());

function recording(name: string, notes) {
  const chunks = renderTones(notes, { harmonics: 6, rolloff: 1, decay: 10, noise: 0 }, 16000);
  writeFileSync(join(folder, name), floatWav([joinSamples(...chunks)], 16000));
  return join(folder, name);
}

// A scale in quarter notes at 100 beats a minute from 0.37 s, each 12 ms early or late.
const onsets = Array.from({ length: 12 }, (_, at) => 0.37 + 0.6 * at + [0.012, -0.012, -0.012, 0.012][at % 4]);
const scale = recording(
  'scale.wav',
  onsets.map((onset, at) => note(onset, onset + 0.5, 60 + at)),
);

/** Gives what was said on standard error. */
async function run(input: string, words: string) {
  const said = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const typed = words.split(' ').map((word) => (word.startsWith('out.') ? join(folder, word) : word));
  await createProgram().parseAsync(['run', input, ...typed], { from: 'user' });
  return said.mock.calls.map(([text]) => text).join('');
}

const written = (name: string) => readFileSync(join(folder, name));
const near = (times: number[]) => times.map((time) => expect.closeTo(time, 1.5));

test('--quantise finds the beat, says it, and moves the notes of every format', async () => {
  expect(await run(scale, '--quantise 1/8 -o out.mid -o out.json')).toMatch(
    /12 notes; (100|99\.9\d*|100\.\d+) beats a minute, the first at 0\.3[67]\d s/,
  );
  const { notes, beatsPerMinute } = playMidi(written('out.mid'));
  const gaps = notes.slice(1).map(({ onset }, at) => onset - notes[at].onset);
  expect(gaps).toEqual(gaps.map(() => expect.closeTo(60 / beatsPerMinute, 3)));
  expect(JSON.parse(written('out.json')).notes.map((each) => each.onset_seconds)).toEqual(
    notes.map(({ onset }) => expect.closeTo(onset, 3)),
  );
});

test('with no steady beat it says so, and the notes stay as they were played', async () => {
  const free = recording(
    'free.wav',
    [0.2, 0.61, 1.33, 1.5, 2.29, 2.57, 3.4].map((onset, at) => note(onset, onset + 0.15, 60 + at)),
  );
  await run(free, '-o out.mid');
  const plain = written('out.mid');
  expect(await run(free, '--tempo auto --quantise 1/16 -o out.mid')).toContain(
    'no steady beat, so they are not quantised',
  );
  expect(written('out.mid')).toEqual(plain);
});

test('--from and --to give only that part, in the recording’s time or from zero', async () => {
  await run(scale, '--from 0:04.2 --to 5.5 -o out.mid -o out.f0.txt');
  const { notes } = playMidi(written('out.mid'));
  expect(notes.map(({ midi }) => midi)).toEqual([66, 67, 68]);
  expect([...notes.map(({ onset }) => onset), notes[2].offset]).toEqual(near([4.2, onsets[7], onsets[8], 5.5]));
  const times = String(written('out.f0.txt')).trim().split('\n').map(parseFloat);
  expect([times[0], times.at(-1)]).toEqual([4.2, 5.48]);

  await run(scale, '--from 4.5 --from-zero --tempo 100 --first-beat 0.37 --quantise 1/4 -o out.mid');
  expect(playMidi(written('out.mid')).notes.map(({ onset }) => onset)).toEqual(
    [0.07, 0.67, 1.27, 1.87, 2.47].map((time) => expect.closeTo(time, 3)),
  );
});

test.each([
  ['--from 5 --to 3', '--to must be later than --from'],
  ['--from 1:00', 'The part starts at 60 s, but the recording ends at 7.'],
  ['--strength 0.5', '--strength needs a grid'],
])('%s is refused with the cause', async (words, message) => {
  await expect(run(scale, `${words} -o out.csv`)).rejects.toThrow(message);
});
