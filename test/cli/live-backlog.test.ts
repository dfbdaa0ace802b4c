import { expect, test } from 'vitest';
import { Backlog } from '../../cli/commands/live/backlog.ts';

const RATE = 1000;
const TICK = 0.01;

/** Runs a source and a processor on a made-up clock. `offered` gives the seconds of audio that exist by a time. */
function simulate(offered: (time: number) => number, speed: number, seconds = 120) {
  const backlog = new Backlog(RATE);
  let [read, position, dropped, credit, worstLag] = [0, 0, 0, 0, 0];
  for (let tick = 0; tick * TICK < seconds; tick++) {
    const time = tick * TICK;
    // A pipe gives only so much at once.
    while (!backlog.isFull && read < Math.floor(offered(time) * RATE)) {
      const length = Math.min(700, Math.floor(offered(time) * RATE) - read);
      backlog.add(
        Float32Array.from({ length }, (_, at) => read + at),
        time,
      );
      read += length;
    }
    for (credit += speed * TICK * RATE; credit >= 1 && !backlog.isEmpty;) {
      const taken = backlog.take(Math.floor(credit));
      position += taken.dropped;
      if (taken.samples[0] !== position) throw new Error(`Sample ${taken.samples[0]} came in place of ${position}`);
      dropped += taken.dropped;
      position += taken.samples.length;
      credit -= taken.samples.length;
    }
    credit %= 1;
    if (time > 5) worstLag = Math.max(worstLag, offered(time) - position / RATE);
  }
  return { dropped: dropped / RATE, processed: (position - dropped) / RATE, worstLag };
}

const inSteps = (step: number) => (time: number) => step * Math.floor(time / step);

test.each([0.01, 0.125, 0.5, 1])(
  'a microphone with a period of %d s loses nothing to a patch that keeps up',
  (step) => {
    expect(simulate(inSteps(step), 1.3).dropped).toBe(0);
  },
);

test.each([
  ['a steady microphone', inSteps(0.01), 0.3],
  ['a long period', inSteps(0.5), 1.1],
  ['a microphone that began long before', (time) => 8 + inSteps(0.02)(time), 0.3],
])('a slow patch never falls behind %s', (_, offered, mostLag) => {
  for (const speed of [0.1, 0.5, 0.9]) {
    const { dropped, processed, worstLag } = simulate(offered, speed);
    expect(worstLag).toBeLessThan(mostLag);
    expect(dropped).toBeGreaterThan(0);
    expect(processed).toBeGreaterThan(0.98 * 120 * speed);
  }
});

test.each([
  ['a long file', () => 3600],
  ['a short file on a pipe that stays open', () => 10],
  ['a decoder that is only a little faster than real time', (time) => 1.2 * time],
  ['bursts', (time) => 4 * inSteps(1.5)(time)],
])('%s loses nothing, however slow the patch', (_, offered) => {
  for (const speed of [0.2, 1, 5]) expect(simulate(offered, speed).dropped).toBe(0);
});
