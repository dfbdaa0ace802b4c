// browser-1/ holds what the editor keeps in a browser, and is never edited. `{ "$file": NAME }` stands for a File.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test } from 'vitest';
import { closeBrowser, closePages, openSmall } from '../editor/browser/setting.ts';
import { contentsOf } from '../support/corpus.ts';
import { projectRoot } from '../support/needs.ts';

const folder = join(projectRoot, 'test/compatibility/browser-1');
const [records, tab] = ['records.json', 'tab.json'].map((name) => readFileSync(join(folder, name), 'utf8'));

afterEach(closePages);
afterAll(closeBrowser);

test('each shelf of the editor has a frozen record of its version', () => {
  const sources = readdirSync(join(projectRoot, 'editor'), { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => readFileSync(join(projectRoot, 'editor', file), 'utf8'));
  const shelves = [...sources.join('').matchAll(/new Shelf\(\{\s*kind: '(.+?)',\s*version: (\d+)/g)];
  const frozen = Object.values(JSON.parse(records)).map(({ format, version }) => `${format} ${version}`);
  expect(shelves.map(([, kind, version]) => `pitchpatch-${kind} ${version}`).sort()).toEqual(frozen.sort());
});

test('version 1 of every record, and of the tab, opens whole', async (context) => {
  const { editor, page, keyboard } = await openSmall(context);
  await editor.until('state.storing === 0');
  await page.evaluate(
    ([records, tab, files]) =>
      new Promise((resolve) => {
        const fileOf = (name) => new File([Uint8Array.from(atob(files[name]), (byte) => byte.charCodeAt(0))], name);
        const revived = JSON.parse(records, (_, value) => (value?.$file ? fileOf(value.$file) : value));
        sessionStorage.setItem('pitchpatch.tab', tab);
        const request = indexedDB.open('pitchpatch-work');
        request.onsuccess = () => {
          const transaction = request.result.transaction('records', 'readwrite');
          for (const [key, value] of Object.entries(revived)) transaction.objectStore('records').put(value, key);
          transaction.oncomplete = () => resolve(undefined);
        };
      }),
    [records, tab, contentsOf(folder)] as const,
  );
  await editor.reload();
  await editor.until('state.truth?.files && state.beat');

  const { options } = JSON.parse(tab).dataSet;
  const shown = '({ screen, recording: { name, channel }, truth, corrections, beat, dataSet, kept })';
  expect(
    await editor.read(`(${shown} => ({ screen, name, channel, truth, corrections, beat, dataSet,
      kept: [kept.name, kept.patch.title, ...kept.outcomes] }))(state)`),
  ).toMatchObject({
    screen: 'notes',
    name: 'song.wav',
    channel: 1,
    truth: { options, annotation: { notes: [{ onset: 0, offset: 0.5, hz: 220 }] } },
    corrections: {
      removed: [{ onset: 0, offset: 0.5, midi: 57 }],
      added: [{ onset: 0.1, offset: 0.4, midi: 60, hz: 261.9, velocity: 74 }],
    },
    beat: { tempo: 96.5, firstBeat: 0.1 },
    dataSet: {
      title: 'Pieces',
      options,
      pairs: [{ name: 'one/song', set: 'one' }],
      leftOut: [{ path: 'one/take.wav', reason: 'no truth' }],
    },
    kept: [
      'Old',
      'Kept ♪',
      ['0123456789abcdef', { scores: { frames: { 'F-measure': 0.5 }, notes: { 'F-measure_no_offset': 0.25 } } }],
    ],
  });

  await keyboard.press('q');
  for (const [label, track, midi] of [
    ['take.wav', undefined, 64],
    ['Pieces', 'one/song', 57],
  ] as const) {
    await page.getByRole('button', { name: 'File', exact: true }).click();
    await page.getByRole('menuitem', { name: 'Stored in this browser' }).click();
    await page.getByRole('listitem').filter({ hasText: label }).getByRole('button', { name: 'Open' }).click();
    await editor.until(`state.current.result?.notes.some(({ midi }) => midi === ${midi})`);
    expect(await editor.read('state.recording.track')).toBe(track);
  }
  expect(await editor.read('state.truth.annotation.notes')).toMatchObject([{ hz: 220 }]);
});
