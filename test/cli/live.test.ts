import { spawn, spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { fromBuffer } from 'osc-min';
import { afterEach, describe, expect, test } from 'vitest';
import { editPatch, edits, preset, stringifyPatch } from '../../library/index.ts';
import { floatWav } from '../support/audio-files.ts';
import { scratchFolder } from '../support/command.ts';
import {
  eventsOf,
  heldTriad,
  join,
  pitchesOf,
  played,
  RATE,
  silence,
  starts,
  stillSounding,
  TRIAD,
} from '../support/live.ts';
import { needProgram, projectRoot } from '../support/needs.ts';

const PROGRAM = joinPath(projectRoot, 'dist/pitchpatch.js');
const folder = scratchFolder();
const cleanUps: (() => void)[] = [];
afterEach(() => cleanUps.splice(0).forEach((cleanUp) => cleanUp()));

const floats = (samples: Float32Array) => Buffer.from(samples.slice().buffer);
const shorts = (samples: Float32Array) => Buffer.from(Int16Array.from(samples, (sample) => 32767 * sample).buffer);
const parse = (text: string) =>
  text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

function live(words: string[], input: Uint8Array) {
  const result = spawnSync(process.execPath, [PROGRAM, 'live', ...words], { input, encoding: 'utf8' });
  return { ...result, events: parse(result.stdout) };
}

/** A program that is left running, with what it has printed so far. */
function start(command: string, words: string[]) {
  const child = spawn(command, words);
  cleanUps.push(() => child.kill('SIGKILL'));
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => ((printed[name] += text), child.emit('printed')));
  }
  child.stdin.on('error', () => {});
  const status = once(child, 'close').then(([code]) => code);
  const until = async (holds: () => unknown) => {
    while (!holds()) {
      const isOver = await Promise.race([once(child, 'printed').then(() => false), status.then(() => true)]);
      if (isOver && !holds()) throw new Error(`It ended early: ${printed.stderr}`);
    }
  };
  return { child, printed, status, until, events: () => parse(printed.stdout) };
}

const startLive = (...words: string[]) => start(process.execPath, [PROGRAM, 'live', '--encoding', 'f32le', ...words]);

async function holdingTriad(...words: string[]) {
  const running = startLive(...words);
  running.child.stdin.write(floats(heldTriad()));
  await running.until(() => running.events().length >= 3);
  return running;
}

async function oscReceiver() {
  const socket = createSocket('udp4');
  const events = [];
  socket.on('message', (packet) => {
    const { address, args } = fromBuffer(packet);
    const [midi, velocity, hz, time, decidedAt] = args.map(({ value }) => value);
    events.push({ type: address.replace('/pitchpatch/', ''), midi, hz, velocity, time, decidedAt });
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  cleanUps.push(() => socket.close());
  const received = async (count: number) => {
    while (events.length < count) await once(socket, 'message');
    return events;
  };
  return { target: `127.0.0.1:${socket.address().port}`, received };
}

/** The flags for `live` with one more node in front, whose body runs for each block of `audio`. */
function withOwnNode(name: string, body: string) {
  const [nodes, patch] = ['mjs', 'json'].map((ending) => joinPath(folder, `${name}.${ending}`));
  const library = JSON.stringify(new URL('../../dist/node.js', import.meta.url).href);
  writeFileSync(
    nodes,
    `import { defineNode, port, portTypes } from ${library};
    const ports = { audio: port(portTypes.audio, '') };
    export default defineNode({ type: 'own', family: 'test', purpose: 'For a test.', inputs: ports, outputs: ports, params: {},
      perFrame: () => ({ audio }, { time }) => { ${body}; return { audio }; } });`,
  );
  const wires = [edits.connect('input.audio', 'own.audio'), edits.connect('own.audio', 'centre.audio')];
  writeFileSync(patch, stringifyPatch(editPatch(preset('live'), edits.addNode('own', 'own'), ...wires)));
  return ['-p', patch, '--nodes', nodes];
}

test('it prints the events of the preset live, the same for raw floats and for WAV', async () => {
  const samples = played('0.2 0.5 C4 E4 G4', 48000);
  const raw = live(['--rate', '48000', '--encoding', 'f32le'], floats(samples));
  expect([raw.status, raw.stderr]).toEqual([0, '']);
  expect(Object.keys(raw.events[0])).toEqual(['type', 'midi', 'hz', 'velocity', 'time', 'decidedAt']);
  const expected = await eventsOf(preset('live'), samples, { sampleRate: 48000 });
  const near = ({ hz, time, decidedAt, ...rest }) => ({
    ...rest,
    hz: expect.closeTo(hz, 1),
    time: expect.closeTo(time, 5),
    decidedAt: expect.closeTo(decidedAt, 5),
  });
  expect(raw.events).toEqual(expected.map(near));
  expect(live([], floatWav([samples], 48000)).stdout).toBe(raw.stdout);
});

test('raw input is 16-bit at 44.1 kHz unless told, and --set and -p apply', () => {
  expect(pitchesOf(live(['--set', 'lowestNote=62'], shorts(heldTriad())).events)).toEqual([64, 67]);
  const { events } = live(['-p', 'robertson-2009'], shorts(heldTriad()));
  expect([pitchesOf(events), stillSounding(events)]).toEqual([TRIAD, []]);
});

test.each([
  [['--rate', '44.1'], '', 2, /whole Hz/],
  [['--encoding', 'mp3'], '', 2, /s16le, f32le/],
  [['--osc', '9000'], '', 2, /host and a port/],
  [['--osc', '127.0.0.1:70000'], '', 2, /host and a port/],
  [[], 'fLaC\0\0\0"and so on', 1, /neither WAV nor raw PCM.*ffmpeg/],
  [[], '', 0, /held no audio/],
  [['--encoding', 'f32le'], '\xff'.repeat(4000), 0, /not numbers.*--encoding/],
])('bad use is explained: %j (case %#)', (words, input, status, message) => {
  const result = live(words, Buffer.from(input, 'latin1'));
  expect([result.status, result.stdout]).toEqual([status, '']);
  expect(result.stderr).toMatch(message);
});

describe('no note hangs', () => {
  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)('on %s, in JSON or in OSC', async (signal) => {
    const osc = await oscReceiver();
    const { child, events, status } = await holdingTriad('--osc', osc.target);
    child.kill(signal);
    expect(await status).toBe(0);
    expect([pitchesOf(events()), stillSounding(events())]).toEqual([TRIAD, []]);
    const near = (event) => ({
      ...event,
      ...Object.fromEntries(['hz', 'time', 'decidedAt'].map((name) => [name, expect.closeTo(event[name], 1)])),
    });
    expect(await osc.received(6)).toEqual(events().map(near));
  });

  test('when the reader closes the pipe', async () => {
    const osc = await oscReceiver();
    const { child, printed, status } = await holdingTriad('--osc', osc.target);
    child.stdout.destroy();
    child.stdin.write(floats(join(silence(0.5), heldTriad())));
    expect([await status, printed.stderr]).toEqual([0, '']);
    expect(stillSounding(await osc.received(6))).toEqual([]);
  });

  test.each([
    ['in its body', "if (time > 0.8) throw new Error('broken')"],
    ['later', "if (time > 0.8) globalThis.once ??= setImmediate(() => { throw new Error('broken'); })"],
  ])('when a node throws %s', (name, body) => {
    const input = floats(heldTriad(5));
    const { events, status, stderr } = live(['--encoding', 'f32le', ...withOwnNode(name, body)], input);
    expect([status, pitchesOf(events), stillSounding(events)]).toEqual([1, TRIAD, []]);
    expect(stderr).toMatch(/^error: .*broken/);
  });
});

describe('a patch that is slower than real time', () => {
  const sleep = `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${3000 / RATE} * audio.length)`;

  test('loses nothing of a piped file', async () => {
    const { child, events, printed, status } = startLive(...withOwnNode('slow', sleep));
    child.stdin.end(floats(heldTriad(1.5)));
    expect([await status, printed.stderr]).toEqual([0, '']);
    expect([pitchesOf(events()), events().at(-1).decidedAt]).toEqual([TRIAD, 1.5]);
  });

  test('drops input that comes in real time, says so, and keeps the input’s clock', async (context) => {
    const { child, events, printed, status, until } = startLive(...withOwnNode('slow', sleep));
    const tone = ['-v', 'error', '-re', '-f', 'lavfi', '-i', `sine=440:r=${RATE}`, '-f', 'f32le', '-'];
    const microphone = spawn(needProgram(context, 'ffmpeg'), tone, { stdio: ['ignore', 'pipe', 'ignore'] });
    cleanUps.push(() => microphone.kill('SIGKILL'));
    let seconds = 0;
    const pass = (bytes: Buffer) => ((seconds += bytes.length / 4 / RATE), child.stdin.write(bytes));
    microphone.stdout.on('data', pass);
    await until(() => printed.stderr.includes('Overload: dropped'));
    microphone.stdout.off('data', pass);
    child.stdin.end();
    expect(await status).toBe(0);
    expect(stillSounding(events())).toEqual([]);
    expect(events().at(-1).decidedAt).toBeCloseTo(seconds, 3);
  });
});

test('Pd receives the notes with the example patch', async (context) => {
  const pd = needProgram(context, 'pd');
  const finder = createSocket('udp4');
  await once(finder.bind(0, '127.0.0.1'), 'listening');
  const { port } = finder.address();
  await once(finder.close(), 'close');
  const patch = joinPath(folder, 'receive-notes.pd');
  const example = readFileSync(joinPath(projectRoot, 'examples/receive-notes.pd'), 'utf8');
  // The test's copy listens on a free port, and says when it does.
  const ready = '#X obj 0 0 r ready;\n#X obj 0 0 print ready;\n#X connect COUNT NEXT 0;\n';
  const count = example.match(/^#X (obj|msg|text)/gm).length;
  writeFileSync(
    patch,
    example.replaceAll('9000', String(port)) + ready.replace('COUNT NEXT', `${count} 0 ${count + 1}`),
  );
  const receiver = start(pd, [
    '-nogui',
    '-nosound',
    '-nomidi',
    '-noprefs',
    '-nrt',
    '-stderr',
    '-open',
    patch,
    '-send',
    'ready bang',
  ]);
  await receiver.until(() => receiver.printed.stderr.includes('ready: bang'));

  const { events } = live(['--osc', `localhost:${port}`], shorts(heldTriad()));
  expect(starts(events)).toHaveLength(3);
  const notes = () => receiver.printed.stderr.match(/^note: .*(?=\n)/gm) ?? [];
  await receiver.until(() => notes().length >= 6);
  expect(notes()).toEqual(
    events.map(({ type, midi, velocity }) => `note: ${midi} ${type === 'noteOn' ? velocity : 0}`),
  );
  expect(receiver.printed.stderr).not.toMatch(/error|couldn't create|failed/);
});

test('heavy clipping is warned of once', () => {
  const clipped = played('0 4.5 C4 E4 G4').map((sample) => Math.max(-1, Math.min(1, 100 * sample)));
  const { status, stderr } = live([], shorts(clipped));
  expect([status, stderr.match(/The input is heavily clipped: about \d+ %/g)?.length]).toEqual([0, 1]);
});
