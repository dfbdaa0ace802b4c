// Live mode in Chromium, with a file as the microphone. It uses the editor in dist/.
// The file repeats, and each test waits for a clean pass, because a busy machine may drop any one of them.
import { createServer } from 'node:http';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { chromium, type Browser } from 'playwright-core';
import { afterEach, expect, test, type TestContext } from 'vitest';
import { serveEditor } from '../../cli/commands/edit/server.ts';
import { listSite, mediaTypeOf } from '../../cli/commands/edit/site.ts';
import { editPatch, edits, preset, stringifyPatch } from '../../library/index.ts';
import { chunk, formatChunk } from '../support/audio-files.ts';
import { join, played, silence, TRIAD } from '../support/live.ts';
import { needProgram } from '../support/needs.ts';
import { closeLater, closePages, file, newTab, site } from './browser/setting.ts';

const PATIENCE = { timeout: 90_000 };
let browser: Browser | undefined;

afterEach(async () => {
  await browser?.close();
  await closePages();
});

function microphoneFile(rate: number, gain: number) {
  const samples = join(played('0.3 1.2 C4 E4 G4', rate), silence(0.3, rate));
  const data = Buffer.from(
    Int16Array.from(samples, (sample) => 32767 * Math.max(-1, Math.min(1, gain * sample))).buffer,
  );
  return file(
    `triad-${rate}.wav`,
    chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), formatChunk({ rate }), chunk('data', data)])),
  );
}

/** Runs in the page. Chromium's fake device has one rate, so it is made to claim another; and there are two MIDI ports. */
const fakes = (rate: number) => `
  const settingsOf = MediaStreamTrack.prototype.getSettings;
  window.tracks = [];
  MediaStreamTrack.prototype.getSettings = function () {
    tracks.push(this);
    return { ...settingsOf.call(this), sampleRate: ${rate} };
  };
  window.midi = { first: [], second: [] };
  const ports = Object.keys(midi).map((id) => [id, { id, name: id, state: 'connected', send: (bytes) => midi[id].push(bytes) }]);
  navigator.requestMIDIAccess = async () => ({ outputs: new Map(ports) });
  window.held = (id) => [...new Map(midi[id].map(([status, note]) => [note, status]))].filter(([, status]) => status === 0x90).map(([note]) => note).sort();
`;

/** A plain file host, with the site in a folder. */
async function serveStatically() {
  const files = listSite(site);
  const server = createServer((request, response) => {
    const path = files.get(request.url.replace(/^\/folder/, ''));
    response.writeHead(path ? 200 : 404, { 'Content-Type': mediaTypeOf(path ?? '') }).end(path && readFileSync(path));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, url: `http://127.0.0.1:${server.address().port}/folder/` };
}

async function goLive(
  context: TestContext,
  { rate = 44100, gain = 1, serve = () => serveEditor({ site }, 0), allowed = true } = {},
) {
  const args = [
    '--use-fake-device-for-media-stream',
    `--use-file-for-fake-audio-capture=${microphoneFile(rate, gain)}`,
    '--deny-permission-prompts',
  ];
  browser = await chromium.launch({ executablePath: needProgram(context, 'chromium'), args });
  const tabs = await browser.newContext({
    viewport: { width: 1366, height: 768 },
    permissions: allowed ? ['microphone'] : [],
  });
  tabs.setDefaultTimeout(PATIENCE.timeout);
  await tabs.addInitScript(fakes(rate));
  const { url, server } = await serve();
  closeLater(server);
  const editor = await newTab(tabs, url);
  const { page } = editor;
  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  const toggle = () => page.locator('.top-bar').getByRole('button', { name: 'Live', exact: true }).click();
  const sounds = (names: string) =>
    page
      .getByLabel('Sounding notes')
      .filter({ hasText: new RegExp(`^${names}$`) })
      .waitFor({ state: 'attached' });
  const until = (expression: string, expected: unknown) =>
    expect.poll(() => page.evaluate(expression), PATIENCE).toEqual(expected);
  const sendMidiTo = async (port: string) => {
    if (port === 'first') await button('Send MIDI…').click();
    await page.getByLabel('MIDI output').selectOption(port);
    await until(`held('${port}')`, TRIAD);
  };
  await toggle();
  return { editor, page, tabs, button, toggle, sounds, until, sendMidiTo };
}

test.for([
  { rate: 44100, host: 'pitchpatch edit' },
  { rate: 48000, host: 'a static site', serve: serveStatically },
])('a triad is three notes at $rate Hz, from $host', async (options, context) => {
  const { editor, page, sounds, until, sendMidiTo, toggle } = await goLive(context, options);
  await sounds('C4 E4 G4');
  expect(await editor.read('state.origin.preset')).toBe('live');
  expect(await page.getByRole('combobox', { name: 'Input' }).getAttribute('title')).toContain(`${options.rate} Hz`);
  expect(await page.evaluate('tracks[0].getSettings()')).toMatchObject({
    echoCancellation: false,
    noiseSuppression: false,
    autoGainControl: false,
  });
  await until(`Number(document.querySelector('[role=meter]').ariaValueNow) > -20`, true);

  // From silence to silence there are three starts, and nothing else.
  await sendMidiTo('first');
  await until(
    `(() => {
      let [count, starts] = [0, []];
      for (const [status, note] of midi.first) {
        count += status === 0x90 ? 1 : -1;
        if (status === 0x90) starts.push(note);
        if (count === 0 && starts.splice(0).sort().join() === '${TRIAD}') return true;
      }
    })()`,
    true,
  );
  await until(`held('first')`, TRIAD);
  await toggle();
  await until(`[held('first'), tracks[0].readyState]`, [[], 'ended']);
  expect(await editor.read('state.origin.preset')).toBe('transcribe');
});

test('it can be probed, turned and rewired while it listens, and a take opens as a file', async (context) => {
  const { editor, page, button, sounds, until, sendMidiTo } = await goLive(context);
  await sendMidiTo('first');
  await sendMidiTo('second');
  expect(await page.evaluate(`held('first')`)).toEqual([]);

  await editor.setParameter('lowestNote', 62);
  await sounds('E4 G4');
  await editor.clickWire('notes.notes');
  await page.keyboard.press('Delete');
  await page.getByText('No notes reach a notes-out node.').waitFor();
  await until(`held('second')`, []);
  await page.keyboard.press('Control+Z');
  await sounds('E4 G4');
  await editor.clickWire('acf.spectrum');
  await page.getByLabel('Probe of medium.spectrum').locator('canvas').waitFor();

  await page.getByRole('combobox', { name: 'Input' }).selectOption({ index: 1 });
  await until('[tracks[0].readyState, tracks.at(-1).readyState]', ['ended', 'live']);
  await page.getByText(/A note takes [1-9]\d ms/).waitFor();
  await button('Record a take').click();
  await button(/Stop and analyse · 0:(0[4-9]|[1-5])/).click();
  await editor.until(`state.recording.name.startsWith('take-')`);
  expect((await editor.notes()).map(({ midi }) => midi)).toEqual(expect.arrayContaining([64, 67]));
  expect(await page.evaluate(`held('second')`)).toEqual([]);
  expect(await editor.read('state.recording.duration')).toBeGreaterThanOrEqual(4);

  const take = await editor.read('[state.recording.name, state.recording.duration]');
  await editor.reload();
  expect(await editor.read('[state.recording.name, state.recording.duration]')).toEqual(take);
});

test('a microphone that is heavily clipped is warned of', async (context) => {
  const { page } = await goLive(context, { gain: 100 });
  await page.getByText(/The input is heavily clipped: about \d+ %/).waitFor();
});

test('a refused permission and an unplugged device are explained', async (context) => {
  const { editor, page, tabs, button, sendMidiTo } = await goLive(context, { allowed: false });
  await page.getByRole('alert').getByText('The microphone is not allowed').waitFor();
  await tabs.grantPermissions(['microphone']);
  await button('Try again').click();
  await sendMidiTo('first');
  const unplug = () => page.evaluate(`tracks.at(-1).dispatchEvent(new Event('ended')), held('first')`);
  expect(await unplug()).toEqual([]);
  await page.getByRole('alert').getByText('The input was unplugged').waitFor();

  await button('Try again').click();
  await button('Record a take').click();
  await button(/Stop and analyse · 0:(0[1-9]|[1-5])/).waitFor();
  await unplug();
  await editor.until(`state.recording.name.startsWith('take-')`);
  await page.getByText('The input was unplugged').waitFor();
});

test('a node of one’s own runs live, and its overload and its failure are shown', async (context) => {
  const source = `import { defineNode, port, portTypes } from 'pitchpatch';
    const ports = { audio: port(portTypes.audio, '') };
    export default defineNode({ type: 'own', family: 'test', purpose: 'For a test.', inputs: ports, outputs: ports, params: {},
      perFrame: ({ live }) => (inputs, { index, time }) => {
        if (live && index === 0) for (const start = Date.now(); Date.now() < start + 1000; );
        if (live && time > 4 && inputs.audio.some((sample) => sample > 0.1)) throw new Error('worn out');
        return inputs;
      } });`;
  const wires = [edits.connect('input.audio', 'own.audio'), edits.connect('own.audio', 'centre.audio')];
  const patchFile = file('own.json', stringifyPatch(editPatch(preset('live'), edits.addNode('own', 'own'), ...wires)));
  const serve = () => serveEditor({ site, patchFile, nodeFiles: [file('own.js', source)] }, 0);
  const { page, sounds } = await goLive(context, { serve });
  await page.getByText(/Overload: .* of input dropped/).waitFor();
  await page.getByLabel('Live input').getByText('Node "own" (own) failed: worn out').waitFor();
  await sounds('');
});
