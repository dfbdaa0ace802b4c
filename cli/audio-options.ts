// What the commands that read recordings have in common.
import { InvalidArgumentError, Option } from 'commander';

function parseChannel(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Channels count from 1: left is 1 and right is 2.');
  return Number(text);
}

export function channelOption(): Option {
  return new Option('--channel <number>', 'read one channel, counted from 1, instead of their mix').argParser(
    parseChannel,
  );
}
