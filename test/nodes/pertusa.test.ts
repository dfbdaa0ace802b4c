import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sharpnessOf } from '../../dsp/harmonic-patterns.ts';
import { JointSearch } from '../../dsp/joint-search.ts';
import harmonicCandidates from '../../nodes/salience/harmonic-candidates.ts';
import jointSearch from '../../nodes/salience/joint-search.ts';
import { streamOf } from '../support/harness.ts';
import { midiToHz, mix, notesIn, outputsOf, tone } from '../support/stages.ts';

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

function partialsOf(hz, peaks, { harmonics, tolerance, followPartials }) {
  const found = [];
  for (let expected = hz, last = 0; found.length < harmonics; expected += hz) {
    const distance = (peak) => Math.abs(peak.hz - expected);
    const [nearest] = peaks.filter((peak) => peak.hz > last).sort((a, b) => distance(a) - distance(b));
    found.push(nearest && distance(nearest) <= tolerance ? nearest : undefined);
    last = found.at(-1)?.hz ?? last;
    if (followPartials && found.at(-1)) expected = last;
  }
  return found;
}

/** Section 2, word for word, for one combination. */
function salienceOf(members, peaks, settings) {
  const left = new Map(peaks.map((peak) => [peak, peak.amplitude]));
  const rated = members.map((partials) => {
    const isShared = partials.map(
      (peak) => peak && members.some((other) => other !== partials && other.includes(peak)),
    );
    const own = (h) => partials[h]?.amplitude ?? 0;
    const pattern = partials.map((peak, h) => {
      if (!isShared[h]) return own(h);
      const below = isShared.findLastIndex((shared, at) => at < h && !shared);
      const above = isShared.findIndex((shared, at) => at > h && !shared);
      const slope = above < 0 ? 0 : (own(above) - own(below)) / (above - below);
      const taken = Math.min(left.get(peak), below < 0 ? Infinity : own(below) + slope * (h - below));
      left.set(peak, left.get(peak) - taken);
      return taken;
    });
    const smoothed = pattern.map((p, h) => 0.21 * (pattern[h - 1] ?? 0) + 0.58 * p + 0.21 * (pattern[h + 1] ?? 0));
    const loudness = sum(pattern);
    return { loudness, smoothness: 1 - sum(pattern.map((p, h) => Math.abs(smoothed[h] - p))) / loudness };
  });
  const loudest = Math.max(...rated.map(({ loudness }) => loudness));
  if (rated.some(({ loudness }) => loudness <= 0 || loudness < settings.relativeLoudness * loudest)) return 0;
  return sum(rated.map(({ loudness, smoothness }) => (loudness * smoothness ** settings.smoothness) ** 2));
}

describe('the joint search', () => {
  it('reaches the salience of trying every combination in full', () => {
    const amplitudes = fc.array(fc.integer({ min: 0, max: 100 }), { minLength: 4, maxLength: 10 });
    const note = fc.tuple(fc.constantFrom(45, 52, 57, 61, 64, 69, 70, 76), amplitudes);
    const choices = fc.record({
      followPartials: fc.boolean(),
      relativeLoudness: fc.constantFrom(0, 0.1, 0.4),
      smoothness: fc.constantFrom(1, 2.5),
    });
    const check = (notes, chosen) => {
      const settings = { harmonics: 10, tolerance: 10, maxCandidates: 7, ...chosen };
      const peaks = mix(...notes.map(([midi, partials]) => tone(midiToHz(midi), partials)));
      const fundamentals = peaks.slice(0, 7).map(({ hz }) => hz);
      const partials = fundamentals.map((hz) => partialsOf(hz, peaks, settings));
      let highest = 0;
      for (let bits = 1; bits < 2 ** partials.length; bits++) {
        const members = partials.filter((_, at) => (bits >> at) & 1);
        highest = Math.max(highest, salienceOf(members, peaks, settings));
      }
      const search = new JointSearch(settings);
      search.best([110, 220, 330], tone(110, [5, 1, 4, 2, 3, 1]));
      expect(sum(search.best(fundamentals, peaks).map(({ salience }) => salience ** 2))).toBeCloseTo(highest, 6);
    };
    fc.assert(fc.property(fc.array(note, { minLength: 1, maxLength: 4 }), choices, check), { seed: 8, numRuns: 120 });
  });

  it('measures the sharpness of a lone spike', () => {
    expect(sharpnessOf(Float64Array.of(0, 1, 0))).toBeCloseTo(0.21 + 0.42 + 0.21, 12);
  });

  const falling = [1, 0.8, 0.65, 0.5, 0.4, 0.3, 0.2, 0.15, 0.1, 0.05];
  it.each([
    ['one note, not its harmonics', [57]],
    ['a fifth, whose partials overlap', [57, 64]],
    ['a triad', [48, 55, 64]],
  ])('finds %s', async (_, notes) => {
    const peaks = streamOf('peaks', [mix(...notes.map((midi) => tone(midiToHz(midi), falling)))]);
    const { candidates } = await outputsOf(harmonicCandidates, { peaks });
    expect(candidates[0].length).toBeGreaterThan(notes.length);
    const best = await outputsOf(jointSearch, { peaks, candidates: streamOf('candidates', candidates) });
    expect(notesIn(best.candidates[0])).toEqual(notes);
  });
});

describe('harmonic-candidates', () => {
  it('sums the harmonics, and drops a peak that has none', async () => {
    const peaks = streamOf('peaks', [mix(tone(200, [1, 0, 0.5]), tone(470, [9]))]);
    expect((await outputsOf(harmonicCandidates, { peaks })).candidates).toEqual([[{ hz: 200, salience: 1.5 }]]);
  });

  it('follows a stretched series further than whole multiples reach', async () => {
    const peaks = streamOf('peaks', [tone(200, Array(8).fill(1), 0.0005)]);
    const found = async (followPartials) =>
      (await outputsOf(harmonicCandidates, { peaks }, { followPartials })).candidates[0][0].salience;
    expect([await found(false), await found(true)]).toEqual([5, 8]);
  });
});
