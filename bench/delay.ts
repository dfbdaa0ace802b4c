// How soon and how well a preset decides notes when it is played into.
//   npx tsx bench/delay.ts FOLDER… [-p PRESET]
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { preset } from '../library/presets.ts';
import { playLive } from './played-live.ts';
import { table } from './speed/tables.ts';

const { values, positionals: folders } = parseArgs({
  options: { patch: { type: 'string', short: 'p', default: 'live' } },
  allowPositionals: true,
});
if (folders.length === 0) throw new Error('Name at least one folder of recordings with their notes');

const rows: string[][] = [];
for (const folder of folders) {
  const { noteF, delays } = await playLive(preset(values.patch), folder);
  const within = (share: number): string =>
    delays.length > 0 ? `${(1000 * delays[Math.floor(share * delays.length)]).toFixed(0)} ms` : '';
  rows.push([basename(folder), noteF.toFixed(1), within(0.5), within(0.9)]);
}
console.log(table(['Set', 'Note F', 'Median delay', 'Nine in ten within'], rows));
