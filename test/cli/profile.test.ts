// The clock here moves only when a test moves it, so the accounts are exact.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { profileReport, profileRun } from '../../cli/profile-report.ts';
import { Profiler } from '../../graph-runtime/run/profiler.ts';
import { preset, transcribe } from '../../library/index.ts';
import { sine } from '../support/harness.ts';

let clock;
beforeEach(() => {
  clock = { now: 0, eachReading: 0 };
  vi.spyOn(performance, 'now').mockImplementation(() => (clock.now += clock.eachReading));
});
afterEach(() => void vi.restoreAllMocks());

test.each([0, 0.25])('time goes to the innermost, less %f ms for each reading of the clock', (eachReading) => {
  clock.eachReading = eachReading;
  const profiler = new Profiler();
  const spend = (time, then?) => () => {
    clock.now += time;
    then?.();
  };
  const inner = profiler.asNode('loop/inner', spend(4, profiler.asHost(spend(100))));
  const outer = profiler.asNode('loop', spend(2, profiler.asRuntime(spend(1, inner))));
  profiler.asRuntime(spend(8, outer))();
  expect(Object.fromEntries(profiler.ownTimes)).toEqual({ loop: 2, 'loop/inner': 4 });
  expect(Object.fromEntries(profiler.times)).toEqual({ loop: 6, 'loop/inner': 4 });
  expect(profiler.overhead).toBe(9);
});

test('a profile names the nodes inside a loop, and times each transform once', async () => {
  clock.eachReading = 1;
  const { profile, frames } = await profileRun(async (onProfile) => {
    const audio = { samples: sine(220, 8192), sampleRate: 44100 };
    return { ...(await transcribe(preset('kraft-2014'), audio, { onProfile })), seconds: 0.2 };
  });
  expect(Object.keys(profile.nodes)).toEqual(expect.arrayContaining(['input', 'sacf/whiten', 'iterate/prune']));
  // Three spectra and two autocorrelations.
  expect(profile.transforms).toBe(5 * frames.length);
});

test('the report adds up recordings, and gives shares of the patch’s time', () => {
  const nodes = { slow: 150, quick: 39.5, a: 0.25, b: 0.25 };
  const profile = { audioSeconds: 30, elapsed: 250, nodes, overhead: 10, transforms: 60 };
  const report = profileReport([profile, profile], 130).replace(/ +/g, ' ');
  expect(report).toContain('slow 300.0 75.0 %\nquick 79.0 19.8 %\n2 others 1.0 0.3 %\n(the runtime) 20.0 5.0 %');
  expect(report).toContain('Speed 120 × real time');
  expect(report).toContain('FFTs alone 500 × real time');
  expect(report).toContain('Start-up 0.13 s');
});
