import { describe, expect, test } from 'vitest';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { describeChanges } from '../../library/changes.ts';
import { movesOf, planAtForeignRate } from '../../library/experiments/explore/moves.ts';
import { stockOf } from '../../library/experiments/explore/stock.ts';
import { checkPatch, parsePatch, preset, stringifyPatch } from '../../library/index.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { resultTap } from '../../library/results.ts';
import { SMALL_PATCH } from '../editor/small-patch.ts';

const nodeSet = nodeSetWith();
const start = preset('kraft-2014');
const plan = planPatch(start, nodeSet);
const movesWith = (learned: boolean) =>
  movesOf(start, nodeSet, plan, [resultTap(plan, 'pitches')], stockOf(nodeSet, learned));
const moves = movesWith(false);
const applied = (words: string) => parsePatch(stringifyPatch(moves.find((move) => move.words === words).apply()));

describe('a move', () => {
  test('brings the branch that its stage needs, and shares what the patch has', () => {
    const patch = applied('Insert joint-search after iterate, with peaks of pertusa-2008');
    expect(checkPatch(patch)).toEqual([]);
    expect(describeChanges(start, patch, nodeSet)).toEqual([
      'Add spectrum-2 (spectrum), after window',
      'Add peaks (spectral-peaks), after spectrum-2',
      'Add joint-search, after iterate and peaks',
      'Wire joint-search.candidates to quantise.candidates',
    ]);
  });

  test('leaves no unused node, body or control behind', () => {
    const replaced = applied('Replace iterate by combine of kraft-2015');
    expect([replaced.nodes.sacf, Object.keys(replaced.subpatches).sort()]).toEqual([
      undefined,
      ['level-and-rate', 'post-filter'],
    ]);
    const bypassed = applied('Bypass post-filter/fill');
    expect(bypassed.nodes['post-filter'].params).not.toHaveProperty('maxGap');
    expect([checkPatch(replaced), checkPatch(bypassed)]).toEqual([[], []]);
  });

  test('keeps a borrowed branch in step with a patch that does not resample, at any rate', () => {
    const own = planAtForeignRate(SMALL_PATCH, nodeSet);
    const votes = movesOf(SMALL_PATCH, nodeSet, own, [resultTap(own, 'pitches')], stockOf(nodeSet, false)).filter(
      ({ words }) => words.includes('a vote'),
    );
    expect(votes.length).toBeGreaterThan(2);
    for (const sampleRate of [8000, 44100, 96000]) {
      const bindings = { audio: { sampleRate, open: () => [] } };
      expect(votes.flatMap((move) => planPatch(move.apply(), nodeSet, { bindings }).problems)).toEqual([]);
    }
  });

  test('has a learned node only if asked', () => {
    const isLearned = (move) => stringifyPatch(move.apply()).includes('learned-combination');
    expect(moves.some(isLearned)).toBe(false);
    expect(movesWith(true).some((move) => isLearned(move) && checkPatch(move.apply()).length === 0)).toBe(true);
  });
});
