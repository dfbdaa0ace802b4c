// What the commands that read recordings have in common.
import { InvalidArgumentError, Option } from 'commander';

/** Within a folder, these are tried whatever they hold, so that a broken recording is reported and not passed over. */
export const MEDIA_ENDING =
  /\.(wave?|bwf|rf64|w64|aif[fc]?|flac|mp[234]|og[gav]|opus|m4[abv]|aac|web[ma]|mk[av]|mov|avi|wm[av]|caf|au|amr|ape|wv|ac3|mpe?g|flv|3gp)$/i;

function parseChannel(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Channels count from 1: left is 1 and right is 2.');
  return Number(text);
}

export function channelOption(): Option {
  return new Option('--channel <number>', 'read one channel, counted from 1, instead of their mix').argParser(
    parseChannel,
  );
}
