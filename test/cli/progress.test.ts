import { expect, test, vi } from 'vitest';
import { Progress } from '../../cli/progress.ts';

function written(isTTY: boolean) {
  vi.stubEnv('TERM', 'xterm');
  const pieces: string[] = [];
  let time = 0;
  const progress = new Progress({ isTTY, write: (text) => pieces.push(String(text)) > 0 }, () => time);
  progress.update('too soon', 0.01);
  time = 30_000;
  progress.update('song', 0.25);
  progress.update('too soon again', 0.26);
  progress.say('A message');
  return pieces;
}

test('a terminal gets a bar with the time left, cleared before a message', () => {
  expect(written(true)).toEqual([
    expect.stringMatching(/█{6}░{18} {2}25% {2}1:30 left {2}song/),
    '\r\x1b[K',
    'A message\n',
  ]);
});

test('a log gets only the messages', () => {
  expect(written(false)).toEqual(['A message\n']);
});
