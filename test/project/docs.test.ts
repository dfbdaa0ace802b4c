import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { createProgram } from '../../cli/program.ts';
import { parseCorrections } from '../../formats/corrections.ts';
import { parsePatch, synthesise, transcribe } from '../../library/index.ts';
import { referencePages } from '../../scripts/node-reference.ts';
import { projectRoot } from '../support/needs.ts';

const read = (path) => readFileSync(join(projectRoot, path), 'utf8');
const inFolder = (folder, ending) =>
  readdirSync(join(projectRoot, folder))
    .filter((file) => ending.test(file))
    .map((file) => `${folder}/${file}`);
const pages = ['README.md', 'training/README.md', ...inFolder('docs', /\.md$/)];

test('the node reference is up to date (npm run docs)', () => {
  for (const [path, text] of referencePages()) expect(read(path)).toBe(text);
});

test.each(['examples', 'examples/page'].flatMap((folder) => inFolder(folder, /\.[jt]s$/)))(
  'the docs show %s as it is tested',
  (path) => {
    expect(pages.some((page) => read(page).includes(read(path)))).toBe(true);
  },
);

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('every link in %s leads to a file, and to its heading', (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(projectRoot, target)) || (anchor && !anchorsOf(read(target)).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('every command that the manual shows has the flags that it is given', () => {
  const { commands } = createProgram();
  const manual = pages
    .map(read)
    .join('\n')
    .replaceAll('\\\n', '')
    .replace(/(?<=\| `)(?=[a-z]+ )/g, 'pitchpatch ');
  const used = commands.flatMap((command) =>
    [...manual.matchAll(new RegExp(`pitchpatch ${command.name()} [^\`\n#|]*`, 'g'))].flatMap(([line]) =>
      (line.match(/(?<= )--?[a-z][a-z-]*/g) ?? []).map((flag) => ({ command, line, flag })),
    ),
  );
  expect(used.length).toBeGreaterThan(100);
  const unknown = used.filter(
    ({ command, flag }) => !command.options.some(({ short, long }) => [short, long].includes(flag)),
  );
  expect(unknown.map(({ flag, line }) => `${flag} in ${line}`)).toEqual([]);
});

test('docs/compatibility.md names each kind of record in the browser, and its corrections open', () => {
  const page = read('docs/compatibility.md');
  for (const { format } of Object.values(JSON.parse(read('test/compatibility/browser-1/records.json'))))
    expect(page).toContain(`\`${format}\``);
  expect(parseCorrections(/```json\n([^]*?)```/.exec(page)[1]).added).toMatchObject([{ midi: 60 }]);
});

test('the patch in docs/patch-files.md finds a note', async () => {
  const [, text] = /```json\n([^]*?)```/.exec(read('docs/patch-files.md'));
  const { notes } = await transcribe(parsePatch(text), synthesise({ score: '0 0.5 A4', harmonics: 1 }).audio);
  expect(notes.map(({ midi }) => midi)).toContain(69);
});
