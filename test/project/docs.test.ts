import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parsePatch, synthesise, transcribe } from '../../library/index.ts';
import { referencePages } from '../../scripts/node-reference.ts';
import { projectRoot } from '../support/needs.ts';

const read = (path) => readFileSync(join(projectRoot, path), 'utf8');
const inFolder = (folder, ending) =>
  readdirSync(join(projectRoot, folder))
    .filter((file) => ending.test(file))
    .map((file) => `${folder}/${file}`);
const pages = ['README.md', ...inFolder('docs', /\.md$/)];

test('the node reference is up to date (npm run docs)', () => {
  for (const [path, text] of referencePages()) expect(read(path)).toBe(text);
});

test.each(['examples', 'examples/page'].flatMap((folder) => inFolder(folder, /\.[jt]s$/)))(
  'the docs show %s as it is tested',
  (path) => {
    expect(pages.some((page) => read(page).includes(read(path)))).toBe(true);
  },
);

test.each(pages)('every link in %s leads to a file', (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(projectRoot, dirname(page), target)))).toEqual([]);
});

test('the patch in docs/patch-files.md finds a note', async () => {
  const [, text] = /```json\n([^]*?)```/.exec(read('docs/patch-files.md'));
  const { notes } = await transcribe(parsePatch(text), synthesise({ score: '0 0.5 A4', harmonics: 1 }).audio);
  expect(notes.map(({ midi }) => midi)).toContain(69);
});
