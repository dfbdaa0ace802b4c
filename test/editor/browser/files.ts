import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { listSite, mediaTypeOf } from '../../../cli/commands/edit/site.ts';
import { editPatch, edits } from '../../../graph-runtime/document/edits.ts';
import { stringifyPatch } from '../../../graph-runtime/document/save.ts';
import { convert, floatWav } from '../../support/audio-files.ts';
import { needProgram } from '../../support/needs.ts';
import type { EditorPage } from '../editor-page.ts';
import { SMALL_PATCH } from '../small-patch.ts';
import { closeLater, file, newContext, newTab, openEditor, openSmall, samplesOfScore, site, wavOf } from './setting.ts';

/** The notes that last, after dropping a recording. */
async function pitchesOf(editor: EditorPage, path: string) {
  await editor.drop(path);
  await editor.until(`state.recording.name === ${JSON.stringify(path.split('/').at(-1))}`);
  return lasting(editor);
}

const lasting = async (editor: EditorPage) =>
  (await editor.notes())
    .filter(({ onset, offset }) => offset - onset > 0.3)
    .map(({ midi }) => midi)
    .sort();

describe('files', () => {
  test('every audio format opens, whatever its name, and the browser decodes the rest', async (context) => {
    needProgram(context, 'ffmpeg');
    const { editor } = await openSmall(context);
    const wav = wavOf('0.1 0.6 A3');
    for (const ending of ['aiff', 'flac', 'mp3', 'ogg', 'opus', 'm4a', 'webm']) {
      const bytes = convert(wav, file(`made.${ending}`, ''));
      expect(await pitchesOf(editor, file(`-é #1 曲 ${ending}.TXT`, bytes)), ending).toEqual([57]);
    }
  });

  test('damage and cancelling channels are reported, and a channel can be chosen', async (context) => {
    const { editor, page } = await openSmall(context);
    const [low, high] = [samplesOfScore('0.1 0.6 A3'), samplesOfScore('0.1 0.6 E5')];
    expect(await pitchesOf(editor, file('apart.wav', floatWav([low, high], 44100)))).toEqual([57, 76]);
    await page.getByLabel('Channel').selectOption('Channel 2');
    await editor.until('state.recording.channel === 2');
    expect(await lasting(editor)).toEqual([76]);

    expect(await pitchesOf(editor, file('cancel.wav', floatWav([low, low.map((sample) => -sample)], 44100)))).toEqual(
      [],
    );
    await page.getByRole('button', { name: 'Use channel 1' }).click();
    await editor.until('state.recording.channel === 1');
    expect(await lasting(editor)).toEqual([57]);

    expect(await pitchesOf(editor, file('cut.wav', floatWav([low], 44100).subarray(0, 110_000)))).toEqual([57]);
    await page.getByText('cut.wav is cut short at 0.62 s').waitFor();
    expect(await pitchesOf(editor, file('empty.wav', floatWav([new Float32Array(0)], 44100)))).toEqual([]);
    expect(await pitchesOf(editor, file('one.wav', floatWav([Float32Array.of(0.5)], 44100)))).toEqual([]);
  });

  test('a patch, audio and truth are dropped together as people save them, and a doubt is settled by a click', async (context) => {
    const { editor, page } = await openSmall(context);
    const utf16 = (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    await editor.drop(
      file('truth.csv', utf16('0,1;0,7;57\n1;1,5;60\n')),
      file('note.wav', wavOf('0.1 0.6 A3')),
      file('mine.json', utf16(`// Mine\n${stringifyPatch({ ...SMALL_PATCH, title: 'Dropped' })}`)),
    );
    await page.getByRole('button', { name: 'They are MIDI numbers' }).click();
    await page.getByText('1 missed').waitFor();
    expect(await editor.read('state.truth.annotation.notes[0]')).toMatchObject({ onset: 0.1, offset: 0.7, hz: 220 });
    expect(await editor.read('[state.place.patch.title, state.recording.name]')).toEqual(['Dropped', 'note.wav']);

    await editor.drop(file('broken.json', '{ "format": "pitchpatch",\n  "version": 1 "nodes": {} }'));
    await page.getByText(/broken.json: .*line 2, column 16/).waitFor();
    expect((await editor.patch()).title).toBe('Dropped');
  });

  test('a truth tells of its gaps, and any of its annotators can be chosen', async (context) => {
    const { editor, page } = await openSmall(context);
    await editor.drop(file('voiced.csv', [50, 51, 52, 53, 90, 91, 92].map((at) => `${at / 100},220`).join('\n')));
    await page.getByText('counts as silence').waitFor();
    const annotations = ['Ann', 'Bo, 7', 'Cy'].map((name, at) => ({
      namespace: 'note_midi',
      annotation_metadata: { annotator: { name } },
      data: [{ time: at, duration: 1, value: 57 }],
    }));
    await editor.drop(file('three.jams', JSON.stringify({ annotations })));
    await page.getByText('Those of 1 ("Ann") are taken.').waitFor();
    const buttons = page.getByRole('button', { name: 'Use annotator' });
    expect(await buttons.allTextContents()).toEqual(['Use annotator 2', 'Use annotator 3']);
    await buttons.last().click();
    await editor.until('state.truth.annotation.notes[0].onset === 2');
  });

  test('Ctrl+S writes back to the file, and asks first if it has changed on disk', async (context) => {
    const { editor, page, keyboard, patchFile } = await openSmall(context);
    const withHop = (hop: number) => stringifyPatch(editPatch(SMALL_PATCH, edits.setParam('frames', 'hop', hop)));
    await editor.clickNode('frames');
    await editor.field('hop').fill('4096');
    await keyboard.press('Control+s');
    await page.getByText('Saved small.json').waitFor();
    expect(readFileSync(patchFile, 'utf8')).toBe(withHop(4096));

    writeFileSync(patchFile, withHop(512));
    await editor.setParameter('hop', 3000);
    await keyboard.press('Control+s');
    await page.getByText('has changed on disk').waitFor();
    expect(readFileSync(patchFile, 'utf8')).toBe(withHop(512));
    await page.getByRole('button', { name: 'Overwrite it' }).click();
    await editor.until('!state.edited');
    expect(readFileSync(patchFile, 'utf8')).toBe(withHop(3000));

    await editor.openPreset('kraft-2014');
    await keyboard.press('Control+s');
    await page.getByText('holds another patch').waitFor();
    expect(readFileSync(patchFile, 'utf8')).toBe(withHop(3000));
    expect(editor.errors.splice(0)).toEqual(Array(2).fill(expect.stringContaining('status of 412')));
  });

  test('node modules run in the editor, with their imports and their own port types', async (context) => {
    const imports = file(
      'octave-up.js',
      `import { defineNode, port, portTypes } from 'pitchpatch';
       import { map } from "rxjs";
       const size = { name: 'chord-size', description: 'Mine', timing: 'frames', fields: [] };
       const raise = ({ hz, midi, salience }) => ({ hz: 2 * hz, midi: midi + 12, salience });
       export default defineNode({
         type: 'octave-up', family: 'mine', purpose: 'Transposes.', params: {},
         inputs: { pitches: port(portTypes.pitches, 'In.') },
         outputs: { pitches: port(portTypes.pitches, 'Out.'), size: port(size, 'How many.') },
         stream: (_, { pitches }) => ({
           pitches: pitches.pipe(map(({ index, data }) => ({ index, data: data.map(raise) }))),
           size: pitches.pipe(map(({ index, data }) => ({ index, data: { count: data.length } }))),
         }),
       });`,
    );
    const throws = file(
      'faulty.js',
      `export default ({ defineNode, port, portTypes: { pitches } }) => defineNode({
         type: 'faulty', family: 'mine', purpose: 'Fails.', params: {},
         inputs: { pitches: port(pitches, 'In.') }, outputs: { pitches: port(pitches, 'Out.') },
         perFrame: () => () => { throw new Error('out of order'); },
       });`,
    );
    const { editor, page, keyboard } = await openSmall(context, {
      nodeFiles: [imports, throws, file('wrong.js', 'export default 1')],
    });
    await page.getByText('Cannot load nodes from wrong.js').waitFor();
    const before = await editor.notes();
    expect(before.length).toBeGreaterThan(10);
    const insert = async (type: string) => {
      await editor.clickWire('notes.pitches');
      await keyboard.press('i');
      await editor.choose(type);
    };
    await insert('octave-up');
    expect((await editor.notes()).map(({ midi }) => midi)).toEqual(before.map(({ midi }) => midi + 12));
    await page.mouse.click(...(await editor.portAt('octave-up.size', 'outputs')));
    await page.locator('.plot-caption').getByText('1 number').waitFor();

    await insert('faulty');
    await page.locator('.problem').getByText('out of order').waitFor();
    await keyboard.press('b');
    expect(await editor.notes()).toHaveLength(before.length);
    expect(await page.locator('.problem').count()).toBe(0);
  });

  test('the built editor works as a static site in a folder, and then offline', async (context) => {
    const files = listSite(site);
    const server = createServer(({ url }, response) => {
      const path = files.get(url!.replace(/^\/folder/, ''));
      if (!path || !url!.startsWith('/folder/')) return response.writeHead(404).end();
      response
        .writeHead(200, { 'Content-Type': mediaTypeOf(path), 'Cache-Control': 'no-store' })
        .end(readFileSync(path));
    });
    closeLater(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const editor = await newTab(await newContext(context), `http://127.0.0.1:${server.address().port}/folder/`);
    const notes = await editor.notes();
    await editor.page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
    expect(await editor.page.locator('meta[http-equiv]').getAttribute('content')).toContain("default-src 'none'");

    server.close().closeAllConnections();
    await editor.page.reload();
    await editor.ready();
    expect(await editor.notes()).toEqual(notes);
  });

  test('a patch past the limits is refused with a reason, and the page goes on', async (context) => {
    const body = { nodes: { inner: { type: 'subpatch', body: 'self' } }, wires: [] };
    const patchFile = file('self.json', stringifyPatch({ ...SMALL_PATCH, ...body, subpatches: { self: body } }));
    const { editor, page } = await openEditor(context, { patchFile });
    await page.getByText('contains itself').waitFor();
    const nodes = Object.fromEntries(Array.from({ length: 30_000 }, (_, at) => [`n${at}`, { type: 'window' }]));
    await editor.drop(file('crowd.json', stringifyPatch({ ...SMALL_PATCH, nodes, wires: [] })));
    await page.getByText('more than 2000 nodes').waitFor();
    await editor.drop(file('huge.json', stringifyPatch({ ...SMALL_PATCH, description: 'x'.repeat(5e6) })));
    await page.getByText(/huge.json: This patch is too large/).waitFor();
  });
});
