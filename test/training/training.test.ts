import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, beforeEach } from 'vitest';
import { parsePatch } from '../../graph-runtime/document/load.ts';
import { withSettings } from '../../library/configure.ts';
import { preset } from '../../library/presets.ts';
import { transcribe } from '../../library/run.ts';
import { need, projectRoot, needProgram } from '../support/needs.ts';
import { hzOf, tones } from '../support/sounds.ts';

const NOTES = [
  [0.3, 0.6, 60],
  [1.2, 0.6, 67],
  [2.1, 0.6, 52],
];

function python(...words) {
  const options = { cwd: join(projectRoot, 'training'), encoding: 'utf8' } as const;
  const env = { ...process.env, PYTHONPATH: '.', PYTHONDONTWRITEBYTECODE: '1', OPENBLAS_NUM_THREADS: '1' };
  return spawnSync(process.env.PYTHON ?? '/usr/bin/python3', words, { ...options, env });
}

beforeEach((context) => need(context, python('-c', 'import torch').status === 0, 'python3-torch'));

test('the compiled kernel gives the outputs and gradients of torch', (context) => {
  needProgram(context, 'cc');
  const { stdout, stderr } = python('../test/training/same-gradients.py');
  expect(parseFloat(stdout), stderr).toBeLessThan(1e-4);
});

test('a fit that was stopped goes on to the same weights, and one that starts from weights keeps them', () => {
  const { stdout, stderr } = python('../test/training/resumes.py');
  expect(stdout.trim().split('\n').slice(-2), stderr).toEqual(['resumed: same', 'reloaded: same']);
  expect(stdout).toContain('Going on from step 2');
});

function floatWav({ samples, sampleRate }) {
  const header = Buffer.from('RIFF....WAVEfmt \x10\0\0\0\x03\0\x01\0........\x04\0\x20\0data....', 'latin1');
  const fields = { 4: 36 + samples.byteLength, 24: sampleRate, 28: 4 * sampleRate, 40: samples.byteLength };
  for (const [at, value] of Object.entries(fields)) header.writeUInt32LE(value, Number(at));
  return Buffer.concat([header, Buffer.from(samples.buffer)]);
}

test('a patch with other features is refused until it is trained on a user’s data', { timeout: 600_000 }, async () => {
  const folder = mkdtempSync(join(tmpdir(), 'pitchpatch-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [data, out, audio] = [join(folder, 'data'), join(folder, 'mine.json'), tones(NOTES)];
  mkdirSync(data);
  writeFileSync(join(data, 'take.wav'), floatWav(audio));
  writeFileSync(
    join(data, 'take.notes.txt'),
    NOTES.map(([onset, length, midi]) => `${onset}\t${onset + length}\t${hzOf(midi)}\n`).join(''),
  );
  await expect(transcribe(withSettings(preset('transcribe'), { 'long.steps': 2 }), audio)).rejects.toThrow(
    /lacks the columns/,
  );

  const options = ['--set', 'long.steps=2', '--data', data, '--steps', '130', '--work', folder, '-o', out];
  const { status, stderr } = spawnSync(process.execPath, ['--import', 'tsx', 'training/train.ts', ...options], {
    cwd: projectRoot,
  });
  expect(status, String(stderr)).toBe(0);
  const { notes } = await transcribe(parsePatch(readFileSync(out)), audio);
  expect(notes.map(({ midi }) => midi)).toEqual([60, 67, 52]);
});
