// Reads a granule's lines, each as ±|value|^(4/3).
import { peek, position, top } from './bits';
import { Granule, LINES } from './granule';
import { CODES } from './tables';

/** A word is looked up by its first bits, and if it is longer, by the rest in a second table. */
const FIRST_BITS: u32 = 10;
const SECOND_BITS = 9;
const FIRST_BYTES = 2 << FIRST_BITS;
const SECOND_BYTES = 2 << SECOND_BITS;
/** An entry is a word's length and a byte of values, or this plus the number of a second table. */
const LINK: u32 = 0x8000;
const FIRST_TABLES = heap.alloc(17 * FIRST_BYTES);
const SECOND_TABLES = heap.alloc(160 * SECOND_BYTES);
let secondTables = 0;

const NONE: u8 = 99;
/** For each code that a region can name: its place in `CODES`, and the further bits that follow a value of 15. */
// prettier-ignore
const PLACES = memory.data<u8>([
  NONE, 0, 1, 2, NONE, 3, 4, 5, 6, 7, 8, 9, 10, 11, NONE, 12, 13, 13, 13, 13, 13, 13, 13, 13, 14, 14, 14, 14, 14, 14, 14, 14,
]);
const FURTHER_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 6, 8, 10, 13, 4, 5, 6, 7, 8, 9, 11, 13,
]);
const LARGEST_VALUE = 15 + 8191;
const POWERS = heap.alloc(4 * (LARGEST_VALUE + 1));

function digit(text: string, at: i32): u32 {
  const character = text.charCodeAt(at);
  return character - (character < 97 ? 48 : 87);
}

function tabulate(text: string, table: usize): void {
  let word: u32 = 0;
  for (let at = 0; at < text.length; at += 3) {
    while (text.charCodeAt(at) <= 32) at++;
    const length = digit(text, at + 2);
    const entry = (length << 8) | (digit(text, at) << 4) | digit(text, at + 1);
    const end = word + (1 << (FIRST_BITS + SECOND_BITS - length));
    for (; word < end; word += length > FIRST_BITS ? 1 : 1 << SECOND_BITS) {
      const rest = word % (1 << SECOND_BITS);
      if (rest == 0) store<u16>(table + 2 * (word >> SECOND_BITS), length > FIRST_BITS ? LINK + secondTables++ : entry);
      if (length > FIRST_BITS) store<u16>(SECOND_TABLES + (secondTables - 1) * SECOND_BYTES + 2 * rest, entry);
    }
  }
}

for (let code = 0; code < CODES.length; code++) tabulate(CODES[code], FIRST_TABLES + code * FIRST_BYTES);
for (let value = 0; value <= LARGEST_VALUE; value++) store<f32>(POWERS + 4 * value, <f32>(value * Math.cbrt(value)));

/** The first of `bits` is the sign. A 0 has no such bit, but it is not harmed by one. */
function storeLine(line: usize, value: u32, bits: u64): void {
  store<u32>(line, load<u32>(POWERS + 4 * value) | ((<u32>(bits >> 32)) & 0x80000000));
}

/** Reads from bit `at`, and gives the bit that follows. That lies beyond `end` if the bits have run out. */
function readPairs(code: u32, first: usize, last: usize, at: u32, end: u32): u32 {
  if (load<u8>(PLACES + code) == NONE) return at;
  const table = FIRST_TABLES + <u32>load<u8>(PLACES + code) * FIRST_BYTES;
  const further = <u32>load<u8>(FURTHER_BITS + code);
  const escape: u32 = further > 0 ? 15 : NONE;
  for (let line = first; line < last && at <= end; line += 8) {
    const bits = peek(at);
    let entry = <u32>load<u16>(table + 2 * top(bits, FIRST_BITS));
    if (entry >= LINK) {
      entry = load<u16>(SECOND_TABLES + (entry - LINK) * SECOND_BYTES + 2 * top(bits << FIRST_BITS, SECOND_BITS));
    }
    let length = entry >> 8;
    let x = (entry >> 4) & 15;
    let y = entry & 15;
    if (x == escape) {
      x += top(bits << length, further);
      length += further;
    }
    storeLine(line, x, bits << length);
    length += u32(x != 0);
    if (y == escape) {
      y += top(bits << length, further);
      length += further;
    }
    storeLine(line + 4, y, bits << length);
    at += length + u32(y != 0);
  }
  return at;
}

/** `lines` must hold zeros. `end` is the bit after the granule's last. False if there are more pairs than bits for them. */
export function readLines(granule: Granule, lines: usize, end: u32): bool {
  const paired = lines + 4 * granule.pairedLines;
  const second = min(paired, lines + 4 * granule.secondRegion);
  const third = min(paired, lines + 4 * granule.thirdRegion);
  let at = readPairs(granule.codes >> 10, lines, second, position, end);
  at = readPairs((granule.codes >> 5) & 31, second, third, at, end);
  at = readPairs(granule.codes & 31, third, paired, at, end);
  if (at > end) return false;

  const table = FIRST_TABLES + (15 + granule.quadrupleCode) * FIRST_BYTES;
  for (let line = paired; line + 16 <= lines + 4 * LINES; line += 16) {
    let bits = peek(at);
    const entry = <u32>load<u16>(table + 2 * top(bits, FIRST_BITS));
    at += (entry >> 8) + popcnt(entry & 15);
    if (at > end) break;
    bits <<= entry >> 8;
    for (let place = 0; place < 4; place++) {
      const value = (entry >> (3 - place)) & 1;
      storeLine(line + 4 * place, value, bits);
      bits <<= value;
    }
  }
  return true;
}
