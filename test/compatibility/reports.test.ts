// The fields of `explore --json` are checked in test/cli/hybrids.test.ts, which runs that search anyway.
import { expect, test } from 'vitest';
import { checkPatch, parsePatch, stringifyPatch, synthesise, transcribe } from '../../library/index.ts';
import { newCorpus } from '../support/corpus.ts';
import { frozenReport, lostFields } from './reports.ts';

test.each([
  ['calibrate -o', frozenReport('calibrated.json')],
  ['explore -o', frozenReport('explored.json')],
  ['explore --json', JSON.stringify(JSON.parse(frozenReport('exploration.json')).best.patch)],
])('the patch from %s opens whole, and finds a note that it was fitted to', async (_, text) => {
  const patch = parsePatch(text);
  expect(JSON.parse(stringifyPatch({ ...patch }))).toEqual(JSON.parse(text));
  expect(checkPatch(patch)).toEqual([]);
  const { notes } = await transcribe(patch, synthesise({ score: '0.1 0.8 D4' }, 8000).audio);
  expect(notes.map(({ midi }) => midi)).toEqual([62]);
});

test('calibrate --json has every field of version 1', async () => {
  const { stdout } = await newCorpus().pitchpatch('calibrate data/one/a.wav -o out.json --json');
  expect(JSON.parse(stdout)).toMatchObject({ format: 'pitchpatch-calibration', version: 1 });
  expect(lostFields('calibration.json', JSON.parse(stdout))).toEqual([]);
});
