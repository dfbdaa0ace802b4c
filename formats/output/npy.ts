// NumPy's .npy format, version 1.0, for arrays whose length is known only at the end.

/** Every header of one array has the same size, whatever its length, so the last can be written over the first. */
const LENGTH_DIGITS = 16;
const ALIGNMENT = 64;
const MAGIC = [0x93, ...new TextEncoder().encode('NUMPY'), 1, 0];

/** Floats of 4 or 8 bytes, or the names of a record's fields, which are all floats of 8 bytes. */
export type NpyType = 'f4' | 'f8' | readonly string[];

/** The header is a Python literal, so all but plain letters are escaped. */
function pythonText(text: string): string {
  return `'${text.replace(/[^\w -]/gu, (sign) => `\\U${(sign.codePointAt(0) ?? 0).toString(16).padStart(8, '0')}`)}'`;
}

export function npyHeader(type: NpyType, length: number, rowShape: readonly number[] = []): Uint8Array {
  const descr =
    typeof type === 'string' ? `'<${type}'` : `[${type.map((name) => `(${pythonText(name)}, '<f8')`).join(', ')}]`;
  const text = `{'descr': ${descr}, 'fortran_order': False, 'shape': (${[length, ...rowShape].join(', ')},), }`;
  const longest = MAGIC.length + 2 + text.length - String(length).length + LENGTH_DIGITS + 1;
  const size = Math.ceil(longest / ALIGNMENT) * ALIGNMENT - MAGIC.length - 2;
  return Uint8Array.of(...MAGIC, size & 0xff, size >> 8, ...new TextEncoder().encode(`${text.padEnd(size - 1)}\n`));
}

/** A copy, in the machine's byte order, which is little-endian wherever WebAssembly runs. */
export function floatBytes(type: NpyType, numbers: ArrayLike<number>): Uint8Array {
  return new Uint8Array((type === 'f4' ? new Float32Array(numbers) : new Float64Array(numbers)).buffer);
}
