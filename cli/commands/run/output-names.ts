import { basename, dirname, extname, join, resolve } from 'node:path';
import type { Input } from './find-inputs.ts';

/** Many file systems ignore case, and the way in which an accent is coded. */
const keyOf = (name: string): string => name.normalize('NFC').toLowerCase();

export const plainStem = ({ name }: Input): string => name.slice(0, name.length - extname(name).length);

const behindFolder = ({ path }: Input, name: string): string =>
  join(dirname(name), `${basename(dirname(resolve(path)))}-${basename(name)}`);

/** Ways to tell apart inputs of one name, in order of preference. None depends on the order of the inputs. */
const NAMINGS: readonly ((input: Input) => string)[] = [
  ({ name }) => name,
  (input) => behindFolder(input, plainStem(input)),
  (input) => behindFolder(input, input.name),
];

/** A different name for each input's results, to which a format's ending is added. */
export function outputStems(inputs: readonly Input[]): Map<Input, string> {
  const groups = new Map<string, Input[]>();
  for (const input of inputs) {
    const key = keyOf(plainStem(input));
    if (groups.get(key)?.push(input) === undefined) groups.set(key, [input]);
  }

  const taken = new Set(groups.keys());
  const stems = new Map<Input, string>();
  const areFree = (names: string[]): boolean =>
    new Set(names.map(keyOf)).size === names.length && !names.some((name) => taken.has(keyOf(name)));

  function numbered(group: readonly Input[]): string[] {
    let number = 1;
    return group.map((input) => {
      while (taken.has(keyOf(`${plainStem(input)}-${number}`))) number++;
      return `${plainStem(input)}-${number++}`;
    });
  }

  for (const group of groups.values()) {
    group.sort((a, b) => (resolve(a.path) < resolve(b.path) ? -1 : 1));
    const names =
      group.length === 1
        ? group.map(plainStem)
        : (NAMINGS.map((naming) => group.map(naming)).find(areFree) ?? numbered(group));
    group.forEach((input, index) => {
      stems.set(input, names[index]);
      taken.add(keyOf(names[index]));
    });
  }
  return stems;
}
