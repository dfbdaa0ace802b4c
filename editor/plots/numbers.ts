// Small helpers for numbers on screen. The page and the worker both use them.

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(highest, value));
}

/** Many keyboards type a decimal comma. */
export function typedNumber(text: string): number {
  return Number(text.replace(',', '.'));
}

/** Three significant digits, with an exponent only where it is shorter. */
export function shortNumber(value: number): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  if (size < 1e-3 || size >= 1e6) return Number(value.toPrecision(3)).toExponential().replace('e+', 'e');
  return String(size >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

export function shortHz(hz: number): string {
  return hz >= 1000 ? `${shortNumber(hz / 1000)}k` : shortNumber(hz);
}

export function shortDuration(seconds: number): string {
  return seconds < 1 ? `${Math.round(1000 * seconds)} ms` : `${shortNumber(seconds)} s`;
}

export function shortBytes(bytes: number): string {
  const power = clamp(Math.floor(Math.log10(bytes) / 3), 1, 3);
  return `${Number(Math.max(0.1, bytes / 1000 ** power).toFixed(1))} ${['kB', 'MB', 'GB'][power - 1]}`;
}

/** `1:02.50`. */
export function clockTime(seconds: number, decimals: number = 2): string {
  const rounded = Number(seconds.toFixed(decimals));
  const within = (rounded % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, '0');
  return `${Math.floor(rounded / 60)}:${within}`;
}

/** Every number in data of any shape, for port types that have no plot of their own. */
export function numbersIn(data: unknown, depth: number = 4): ArrayLike<number> {
  if (ArrayBuffer.isView(data)) return data as Float32Array;
  if (typeof data === 'number' || typeof data === 'boolean') return [Number(data)];
  if (typeof data !== 'object' || data === null || depth === 0) return [];
  return Object.values(data).flatMap((member) => Array.from(numbersIn(member, depth - 1)));
}

/** Unwraps the data of a wire inside loops. `undefined` if that iteration did not reach the wire. */
export function atIteration(data: unknown, loopDepth: number, iterations: readonly number[]): unknown {
  let inner = data;
  for (let depth = 0; depth < loopDepth; depth++) inner = (inner as unknown[] | undefined)?.[iterations[depth] ?? 0];
  return inner;
}
