/** `base ** exponent` for a base of 0 or more. The usual exponents take a shorter way, which is many times quicker. */
export function power(base: number, exponent: number): number {
  if (exponent === 1) return base;
  if (exponent === 2) return base * base;
  if (exponent === 0.5) return Math.sqrt(base);
  if (exponent === 0.25) return Math.sqrt(Math.sqrt(base));
  return base ** exponent;
}
