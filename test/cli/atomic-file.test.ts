import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { AtomicFile, writeFileAtomically } from '../../cli/atomic-file.ts';
import { scratchFolders } from '../support/audio-files.ts';

const newFolder = scratchFolders();

test.for([
  ['commit', `${'a'.repeat(50_000)}b\x01c`],
  ['discard', 'old'],
] as const)('the old content stays until the end: %s', ([ending, content]) => {
  const folder = newFolder();
  const path = join(folder, 'out');
  writeFileSync(path, 'old', { mode: 0o600 });
  const file = new AtomicFile(path);
  for (const piece of ['a'.repeat(50_000), 'b', Uint8Array.of(1), 'c']) file.write(piece);
  expect(readFileSync(path, 'utf8')).toBe('old');
  file[ending]();
  expect([readFileSync(path, 'utf8'), readdirSync(folder), statSync(path).mode & 0o777]).toEqual([
    content,
    ['out'],
    0o600,
  ]);
});

test('folders are made, a name may be as long as the system allows, and a link is written through', () => {
  const folder = newFolder();
  const path = join(folder, 'new', 'x'.repeat(255));
  symlinkSync(path, join(folder, 'link'));
  writeFileAtomically(join(folder, 'link'), 'text');
  expect([readFileSync(path, 'utf8'), lstatSync(join(folder, 'link')).isSymbolicLink()]).toEqual(['text', true]);
});

test('a folder in the way is named, and no signal handler stays behind', () => {
  const handlers = process.listenerCount('SIGINT');
  expect(() => writeFileAtomically(newFolder(), '')).toThrow(/^Cannot write ".*": it is a folder\.$/);
  writeFileAtomically(join(newFolder(), 'out'), '');
  expect(process.listenerCount('SIGINT')).toBe(handlers);
});
