import { readFileSync } from 'node:fs';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDraft, writeDraft } from '../../editor/files/draft.ts';
import { kindOf } from '../../editor/files/file-kind.ts';
import { linkFragment, patchInFragment } from '../../editor/files/link.ts';
import { stringifyPatch } from '../../graph-runtime/document/save.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { floatWav } from '../support/audio-files.ts';
import { SMALL_PATCH } from './small-patch.ts';

// These fixtures stand for what people have stored. They never change: a new version gets new ones beside them.
const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8').trim();
const STORED = {
  format: 'pitchpatch',
  version: 1,
  title: 'Stored for ever ♪',
  nodes: { input: { type: 'audio-in' }, frames: { type: 'frame', params: { hop: 512 } } },
  wires: [{ from: 'input.audio', to: 'frames.audio' }],
};

test('a version 1 link and a version 1 draft open', () => {
  expect(patchInFragment(fixture('link-1.txt'))).toEqual(STORED);
  expect(readDraft(fixture('draft-1.json'))).toMatchObject({
    patch: STORED,
    edited: true,
    origin: { name: 'old.json' },
  });
});

test('any patch comes back from its link and its draft, and zlib reads the link too', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (title) => {
      const text = stringifyPatch({ ...SMALL_PATCH, title });
      const link = linkFragment(text);
      expect(stringifyPatch(patchInFragment(link)!)).toBe(text);
      expect(inflateRawSync(Buffer.from(link.slice('#patch=1.'.length), 'base64url')).toString()).toBe(text);
      expect(readDraft(writeDraft({ edited: true, origin: { id: 'a', name: title }, text })).patch.title).toBe(title);
    }),
  );
});

test('a link or draft that is cut anywhere is refused in words', () => {
  const [link, draft] = [fixture('link-1.txt'), fixture('draft-1.json')];
  for (let end = '#patch='.length; end < link.length - 3; end++)
    expect(() => patchInFragment(link.slice(0, end))).toThrow(InputError);
  for (let end = 0; end < draft.length; end++) expect(() => readDraft(draft.slice(0, end))).toThrow('damaged');
});

test('later versions and links that unpack beyond the limit are refused', () => {
  expect(() => patchInFragment('#patch=2.abc')).toThrow('newer pitchpatch');
  expect(() => readDraft('{"version":2}')).toThrow('newer pitchpatch');
  const huge = deflateRawSync(Buffer.alloc(50e6, ' ')).toString('base64url');
  expect(() => patchInFragment(`#patch=1.${huge}`)).toThrow('too large');
  expect(patchInFragment('#elsewhere')).toBeUndefined();
});

test.each([
  ['audio', 'a.txt', floatWav([new Float32Array(10)], 8000)],
  ['audio', 'a.wav', Buffer.from('Only words')],
  ['patch', 'a.txt', Buffer.from(stringifyPatch(SMALL_PATCH))],
  ['patch', 'a.json', Buffer.from(`\uFEFF/* Mine */ ${stringifyPatch(SMALL_PATCH)}`, 'utf16le').swap16()],
  ['corrections', 'a.json', Buffer.from('\uFEFF{ "format": "pitchpatch-corrections" }', 'utf16le')],
  ['truth', 'a.json', Buffer.from('{ "notes": [] }')],
  ['truth', 'a.wav', Buffer.from('MThd\0\0\0\x06')],
  ['truth', 'a.csv', Buffer.from('\uFEFF曲名 Ā\n0;1;C4', 'utf16le')],
])('the content says that this is %s, though it is named %s', (kind, name, bytes) => {
  expect(kindOf(name, bytes)).toBe(kind);
});
