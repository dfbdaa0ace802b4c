// Rough costs in V8, on the safe side.
const OBJECT_BYTES = 32;
const FIELD_BYTES = 20;
const BUFFER_BYTES = 200;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const isFlat = (value: unknown): boolean =>
  !isObject(value) || (!ArrayBuffer.isView(value) && !Array.isArray(value) && !Object.values(value).some(isObject));

/** The bytes that a value keeps alive. A buffer counts whole, and once, however many views it has. */
export function sizeOf(value: unknown, counted: WeakSet<object> = new WeakSet()): number {
  if (!isObject(value)) return 0;
  if (ArrayBuffer.isView(value)) {
    if (counted.has(value.buffer)) return BUFFER_BYTES;
    counted.add(value.buffer);
    return BUFFER_BYTES + value.buffer.byteLength;
  }
  // Peaks come by the hundred and are all alike, so the first stands for the rest.
  if (Array.isArray(value) && isFlat(value[0]))
    return OBJECT_BYTES + value.length * (FIELD_BYTES + sizeOf(value[0], counted));
  let bytes = OBJECT_BYTES;
  for (const field of Array.isArray(value) ? value : Object.values(value))
    bytes += FIELD_BYTES + sizeOf(field, counted);
  return bytes;
}
