import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openAudio } from '../../cli/audio-file.ts';
import { checkPatch, createRun, parsePatch, preset } from '../../library/index.ts';
import { lostFields } from '../compatibility/reports.ts';
import { newCorpus, PATCH, save } from '../support/corpus.ts';
import { need, needSharedData, sharedData } from '../support/needs.ts';

const BLOCKED = '--set pick.threshold=5000';

test('run and eval name the loss, and the command that they give mends it', async () => {
  const { at, pitchpatch, startBare } = newCorpus();
  const { status, stderr } = await pitchpatch(`run data/one/a.wav ${BLOCKED}`);
  expect([status, stderr]).toEqual([
    0,
    expect.stringContaining('"pick" (threshold) passes nothing: its input peaks at 1 and its threshold is 5000'),
  ]);
  const mended = await startBare(/^ {2}pitchpatch (.*)$/m.exec(stderr)[1].split(' ')).ended;
  expect(mended.stdout).toMatch(/pick.threshold +5000 +0\.\d+[^]*Against the truth/);

  const { stdout, stderr: warned } = await pitchpatch(`eval data -p patch.json ${BLOCKED}`);
  expect([stdout, warned.match(/loses its result on 4 of 4 tracks/g)]).toEqual([
    expect.stringMatching(/4 tracks|2 sets/),
    [expect.any(String)],
  ]);
  const compared = await pitchpatch(
    'eval data -p patch.json -p calibrated.json --json --latex t.tex --pitch-tolerance 30',
  );
  const { method, differences } = JSON.parse(compared.stdout);
  expect([method.pitchCents, differences[0].frameF.won]).toEqual([30, 4]);
  expect(differences[0].frameF.interval[0]).toBeGreaterThan(0);
  expect(readFileSync(at('t.tex'), 'utf8')).toContain('Against patch.json & difference');
});

test('tune finds a threshold that lies far from its input’s scale', async () => {
  const { pitchpatch } = newCorpus();
  const { stdout } = await pitchpatch(`tune data ${BLOCKED} --vary pick.threshold --trials 12 --json -o out.json`);
  const { parameters, heldBack } = JSON.parse(stdout);
  expect(parameters).toMatchObject([{ low: 0.001, high: 1, logarithmic: true }]);
  expect([heldBack.before, heldBack.won, heldBack.after > 0.5]).toEqual([0, 1, true]);
});

/** `ruin` loses half of the frames, and the user's `octave-down` is the only stage that undoes `octave-up`. */
const OWN_NODES = `export default ({ defineNode, port, portTypes: { pitches } }) =>
  Object.entries({
    ruin: (found, index) => (index % 8 < 4 ? found : []),
    'octave-up': (found) => found.map((pitch) => ({ ...pitch, hz: pitch.hz * 2, midi: pitch.midi + 12 })),
    'octave-down': (found) => found.map((pitch) => ({ ...pitch, hz: pitch.hz / 2, midi: pitch.midi - 12 })),
  }).map(([type, change]) => defineNode({
    type, family: 'glue', purpose: 'A test.', params: {},
    inputs: { pitches: port(pitches, 'In.') }, outputs: { pitches: port(pitches, 'Out.') },
    perFrame: () => (inputs, { index }) => ({ pitches: change(inputs.pitches, index) }),
  }));`;

function ruinedCorpus() {
  const corpus = newCorpus();
  const nodes = {
    ...PATCH.nodes,
    pick: { type: 'threshold', params: { threshold: 0.9 } },
    spy: { type: 'octave-up' },
    drop: { type: 'ruin' },
  };
  save(corpus.at('patch.json'), JSON.stringify({ ...PATCH, nodes }));
  save(corpus.at('own.mjs'), OWN_NODES);
  return corpus;
}

test('explore gains what eval confirms, and threads change nothing', async () => {
  const { at, pitchpatch } = ruinedCorpus();
  const line = 'explore data/one --nodes own.mjs --rounds 1 --json';
  const [one, two] = await Promise.all([
    pitchpatch(`${line} -o one.json --jobs 1 --html one.html`),
    pitchpatch(`${line} -o two.json --jobs 2 --memory 1`),
  ]);
  expect([one.status, two.status]).toEqual([0, 0]);
  expect(readFileSync(at('two.json'), 'utf8')).toBe(readFileSync(at('one.json'), 'utf8'));
  const { best, heldBack, contributions } = JSON.parse(one.stdout);
  expect(JSON.parse(one.stdout)).toMatchObject({ format: 'pitchpatch-exploration', version: 1 });
  // Each side has one track, and so no interval.
  expect(lostFields('exploration.json', JSON.parse(one.stdout))).toEqual([
    '.searched.interval[]: number',
    '.heldBack.interval[]: number',
  ]);
  expect(best.changes.at(-1)).toMatch(/spy|octave-down/);
  expect(best.speed).toBeGreaterThan(0);
  expect(contributions.find(({ stage }) => stage === 'spy').worth).toBeLessThan(-0.1);
  expect(contributions.find(({ stage }) => stage === 'frames')).toEqual({ stage: 'frames' });
  expect(heldBack.after).toBeGreaterThan(heldBack.before + 0.1);
  const checked = await pitchpatch(
    `eval data/${heldBack.tracks[0].name.replace(/^(one\/)?/, 'one/')}.wav -p one.json --nodes own.mjs --json`,
  );
  expect(JSON.parse(checked.stdout).patches[0].mean.frames['F-measure']).toBe(heldBack.after);
  expect(readFileSync(at('one.html'), 'utf8')).not.toMatch(/NaN|Infinity|undefined|<script/);
});

test('Ctrl+C keeps the best so far', async () => {
  const { at, start } = ruinedCorpus();
  const { child, until, ended } = start('explore data/one/a.wav --nodes own.mjs --rounds 9 -o out.json --jobs 1');
  await until(/\n\d+\.\d {2}(Bypass|Replace|Insert)/);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 0, stderr: expect.stringContaining('The search was stopped') });
  expect(parsePatch(readFileSync(at('out.json'))).description).toMatch(/^Found by explore/);
});

const LOAD = `
import json, numpy as np
from scipy.io import wavfile
load = lambda name: np.load(name + '.npy')
spectrum, picks = load('s'), load('picks')
rate, audio = wavfile.read('a.wav')
table = np.loadtxt('s.csv', delimiter=',', skiprows=1)
print(json.dumps({
  'frame': spectrum[20].tolist(), 'times': load('s.times').tolist(), 'peakHz': load('s.axis')[spectrum[20].argmax()],
  'csvAgrees': bool((table[:, 1:].astype('f4') == spectrum).all() and np.allclose(table[:, 0], load('s.times'))),
  'lag': [load('lag').shape, load('lag.axis').shape], 'fields': picks.dtype.names, 'pickHz': float(np.median(picks['hz'][picks['iteration'] == 0])),
  'audio': [rate, len(audio), float((audio ** 2).mean())], 'notes': load('notes')['midi'].tolist(),
}))`;

test('NumPy loads the probes, and finds what the wires carried', async (context) => {
  const python = (code: string, cwd?: string) => spawnSync('/usr/bin/python3', ['-c', code], { cwd, encoding: 'utf8' });
  need(context, python('import numpy, scipy').status === 0, 'python3 with numpy and scipy');
  const { at, pitchpatch } = newCorpus();
  const probes =
    'spectrum.spectrum=s.npy spectrum.spectrum=s.csv sacf.lag=lag.npy iterate/pick.out=picks.npy prepare.audio=a.wav notes.notes=notes.npy';
  const { status } = await pitchpatch(`run data/one/a.wav -p kraft-2014 ${probes.replace(/(^| )/g, '$1--probe ')}`);
  const { stdout, stderr } = python(LOAD, at('.'));
  expect([status, stderr]).toEqual([0, '']);
  const loaded = JSON.parse(stdout);

  const run = createRun(preset('kraft-2014'), await openAudio(at('data/one/a.wav')));
  const sent = [];
  run.port('spectrum.spectrum').subscribe((item) => sent.push(item));
  await run.start();
  expect([loaded.frame, loaded.times]).toEqual([[...sent[20].data], sent.map(({ time }) => time)]);
  expect(loaded).toMatchObject({
    csvAgrees: true,
    lag: [[sent.length, 1, 2049], [2049]],
    fields: ['time', 'iteration', 'hz', 'salience'],
  });
  expect([loaded.peakHz / 220, loaded.pickHz / 220]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  expect(loaded.audio).toEqual([44100, 44100, expect.closeTo(1, 1)]);
  expect(loaded.notes).toContain(57);
});

test.for([
  ['Did you mean "peaks.peaks"', 1, 'data/one/a.wav --probe peaks.peak=x.npy'],
  ['written as .wav', 1, 'data/one/a.wav --probe input.audio=x.npy'],
  ['would overwrite the input', 2, 'data/one/a.wav --probe input.audio=data/one/a.wav'],
  ['are the same file', 2, 'data/one/a.wav --probe spectrum.spectrum=x.npy --probe peaks.peaks=x.times.npy'],
  ['takes one recording', 2, 'data --probe peaks.peaks=x.npy'],
] as const)('--probe refuses: %s', async ([message, status, words]) => {
  const { at, pitchpatch } = newCorpus();
  expect(await pitchpatch(`run ${words}`)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(existsSync(at('x.npy'))).toBe(false);
});

test.for([
  ['hmm-after-kraft-2015', 0.81],
  ['loop-on-octave-bands', 0.67],
] as const)(
  '%s, calibrated on one recording without truth, reaches a frame F of %d on bach10',
  async ([name, floor], context) => {
    needSharedData(context);
    const { at, startBare } = newCorpus();
    const bach10 = sharedData('recordings', 'bach10');
    save(at('one.flac'), readFileSync(`${bach10}/01-AchGottundHerr.flac`));
    const { stderr } = await startBare([
      'calibrate',
      'one.flac',
      '-p',
      sharedData('swaps', `${name}.json`),
      '-o',
      'out.json',
    ]).ended;
    expect(stderr).toContain('the notes of transcribe stand in');
    expect(checkPatch(parsePatch(readFileSync(at('out.json'))))).toEqual([]);
    const { stdout } = await startBare(['eval', bach10, '-p', 'out.json', '--json', '--jobs', '1']).ended;
    expect(JSON.parse(stdout).patches[0].mean.frames['F-measure']).toBeGreaterThan(floor);
  },
);

test('soft-vote reaches a frame F of 0.86 on bach10', async (context) => {
  needSharedData(context);
  const words = ['eval', sharedData('recordings', 'bach10'), '-p', 'soft-vote', '--json', '--jobs', '1'];
  const { stdout } = await newCorpus().startBare(words).ended;
  expect(JSON.parse(stdout).patches[0].mean.frames['F-measure']).toBeGreaterThan(0.86);
});
