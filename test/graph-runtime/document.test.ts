import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { editPatch, edits } from '../../graph-runtime/document/edits.ts';
import { PatchHistory } from '../../graph-runtime/document/history.ts';
import { parsePatch } from '../../graph-runtime/document/load.ts';
import { stringifyPatch } from '../../graph-runtime/document/save.ts';
import { patchJsonSchema } from '../../graph-runtime/document/schema.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { checkPatch } from '../../library/configure.ts';
import { patchFiles } from '../../library/generated/patches.ts';
import { preset } from '../../library/presets.ts';
import { patchOf } from '../support/harness.ts';

const original = preset('kraft-2014');
const written = (patch) => stringifyPatch({ ...patch });
const text = written(original);

describe('loading and saving', () => {
  test('gives the same bytes, however the file was spaced', () => {
    const loose = `// mine\r\n${JSON.stringify(original, null, '\t')}`;
    expect(stringifyPatch(parsePatch(loose))).toBe(loose);
    expect(written(parsePatch(text))).toBe(text);
  });

  test('a small edit changes one line', () => {
    const after = stringifyPatch(editPatch(original, edits.setParam('frames', 'hop', 512))).split('\n');
    expect(after.filter((line, at) => line !== text.split('\n')[at])).toEqual([expect.stringContaining('"hop": 512')]);
  });

  test('an unknown node keeps its parameters and wires', () => {
    const patch = patchOf([
      ['input', 'audio-in'],
      ['mine', 'from-a-friend', { sound: 'input.audio' }, { depth: 3, mode: 'x' }],
    ]);
    expect(JSON.parse(written(parsePatch(patch)))).toEqual(patch);
  });

  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16 with a mark', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['CRLF and blank lines', Buffer.from(text.replaceAll('\n', '\r\n\r\n'))],
    ['comments and a trailing comma', Buffer.from(`/* a */ ${text.replace(/\n}\n$/, ', // b\n}')}`)],
  ])('reads %s', (_, bytes) => expect(parsePatch(bytes)).toEqual(original));

  const head = '{ "format": "pitchpatch", "version": 1,\n';
  test.each([
    ['', 'the file is empty'],
    ['[1]', 'it lacks "format": "pitchpatch"'],
    ['{ "format": "pitchpatch", "version": 2 }', 'Upgrade pitchpatch'],
    [`${head}  "nodes": {} "wires": [] }`, 'Syntax error at line 2, column 15: a comma is missing'],
    [`${head}"nodes": {}, "wirse": [] }`, 'Did you mean "wires"?'],
    [`${head}"nodes": { "a": { "type": "frame", "parms": {} } }, "wires": [] }`, 'Did you mean "params"?'],
    [`${head}"nodes": { "a": {} }, "wires": [] }`, '"nodes.a.type" is missing'],
    [`${head}"nodes": [], "wires": [] }`, 'line 2, column 10: "nodes" must be an object'],
    [`${head}"nodes": {}, "wires": [{ "from": "a", "to": "b.c" }] }`, 'must be written "node.port", but is "a"'],
    [`${head}"nodes": { "a": { "type": "x" }, "a": { "type": "y" } }, "wires": [] }`, '"a" stands twice'],
    [`${head}"nodes": { "__proto__": { "type": "x" } }, "wires": [] }`, '"__proto__" is a reserved name'],
    [`${head}"nodes": { "constructor": { "type": "x" } }, "wires": [] }`, 'the name "constructor" must start'],
    [
      `${head}"nodes": { "a": { "type": "x", "params": { "n": 1e999 } } }, "wires": [] }`,
      '"nodes.a.params.n" must be a number',
    ],
    ['['.repeat(100_000), 'nested too deeply'],
    [' '.repeat(4_000_001), 'too large'],
    [Buffer.from(`${head}"title": "Zölzer" }`, 'latin1'), 'Line 2 is not UTF-8'],
  ])('refuses bad file %# and says why', (content, message) => expect(() => parsePatch(content)).toThrow(message));

  test('names that objects inherit are ordinary ids', () => {
    const patch = parsePatch(
      patchOf([
        ['toString', 'audio-in'],
        ['valueOf', 'frame', { audio: 'toString.audio' }],
      ]),
    );
    expect(checkPatch(patch)).toEqual([]);
    expect(checkPatch(editPatch(patch, edits.setParam('valueOf', 'toString', 1)))[0].message).toContain(
      'no parameter "toString"',
    );
  });

  test('a damaged file loads or is refused clearly, and checking never throws', () => {
    const words = [
      '"',
      '{',
      '}',
      ',',
      'null',
      '[]',
      '-1',
      '"loop"',
      '"carry"',
      '"inlet"',
      '"toString"',
      '"post-filter"',
      '"in.out"',
    ];
    const tokens = text.split(/("[^"]*"|[\d.]+)/);
    const changes = fc.array(fc.tuple(fc.nat(tokens.length - 1), fc.constantFrom(...words, ...tokens)), {
      minLength: 1,
      maxLength: 3,
    });
    let loaded = 0;
    fc.assert(
      fc.property(changes, (swaps) => {
        let patch;
        try {
          patch = parsePatch(
            swaps.reduce((list, [at, word]) => list.with(Math.min(at | 1, list.length - 1), word), tokens).join(''),
          );
        } catch (error) {
          return error instanceof InputError;
        }
        loaded++;
        for (const { message } of checkPatch(patch)) expect(message).not.toMatch(/undefined|Cannot read/);
      }),
      { numRuns: 600 },
    );
    expect(loaded).toBeGreaterThan(10);
  });
});

test('the JSON Schema takes every shipped patch, and refuses a malformed one', () => {
  const validate = new Ajv({ strict: false }).compile(patchJsonSchema());
  for (const file of patchFiles) expect(validate(JSON.parse(file.text)), file.name).toBe(true);
  expect(validate({ ...original, wires: [{ from: 'a', to: 'b' }] })).toBe(false);
});

describe('edits', () => {
  test('renaming and removing follow wires, layout and controls', () => {
    const base = editPatch(original, edits.moveNode('frames', [1, 2]), edits.setControl('size', ['frames.size']));
    const renamed = editPatch(base, edits.renameNode('frames', 'blocks'));
    expect(checkPatch(renamed)).toEqual([]);
    expect(renamed).toMatchObject({ layout: { blocks: [1, 2] }, controls: { size: ['blocks.size'] } });
    expect(JSON.stringify({ ...editPatch(renamed, edits.removeNode('blocks')), subpatches: {} })).not.toContain(
      'blocks',
    );
  });

  test('a gesture is one step, and an edit that changes nothing is none', () => {
    const history = new PatchHistory(original);
    for (const hop of [500, 501, 502]) history.apply(edits.setParam('frames', 'hop', hop), 'drag');
    history.apply(edits.setParam('frames', 'hop', 502));
    history.undo();
    expect([history.patch, history.undoLabel, history.redoLabel]).toEqual([original, undefined, 'Set frames.hop']);
  });

  test('any sequence saves a loadable file, undoes to each earlier one and redoes to the last', () => {
    const id = fc.constantFrom('frames', 'clip', 'iterate', 'peaks', 'pick', 'new', 'toString', '__proto__', 'a.b');
    const address = fc.tuple(id, fc.constantFrom('in', 'out', 'lag')).map((parts) => parts.join('.'));
    const made = (make, ...parts) => fc.tuple(...parts).map((values) => make(...values));
    const plain = fc.oneof(
      made(edits.addNode, id, fc.constant('frame')),
      made(edits.removeNode, id),
      made(edits.renameNode, id, id),
      made(edits.replaceNode, id, fc.constant('rectify')),
      made(
        edits.setParam,
        id,
        fc.constantFrom('size', 'hop', '__proto__'),
        fc.constantFrom(1, 'x', true, undefined, NaN),
      ),
      made(edits.setBypass, id, fc.boolean()),
      made(edits.setNote, id, fc.string()),
      made(edits.moveNode, id, fc.tuple(fc.nat(9), fc.nat(9))),
      made(edits.connect, address, address),
      made(edits.disconnect, address),
      made(edits.setControl, id, fc.array(address, { maxLength: 2 })),
      made(edits.setSubpatch, fc.constantFrom('post-filter', 'extra'), fc.constantFrom(undefined, original)),
    );
    const edit = made(edits.inside, fc.constantFrom(undefined, 'pick-and-prune'), plain);
    fc.assert(
      fc.property(fc.array(edit, { minLength: 5, maxLength: 25 }), (sequence) => {
        const history = new PatchHistory(original);
        const states = [];
        history.changes.subscribe((patch) => states.push(written(patch)));
        for (const step of sequence) {
          try {
            history.apply(step);
          } catch (error) {
            expect(error).toBeInstanceOf(InputError);
          }
        }
        const forward = [...states];
        expect(parsePatch(forward.at(-1))).toEqual(history.patch);
        while (history.undoLabel) history.undo();
        while (history.redoLabel) history.redo();
        expect(states).toEqual([...forward, ...forward.toReversed().slice(1), ...forward.slice(1)]);
      }),
    );
  });
});
