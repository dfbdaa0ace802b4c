/** Gives `base ** exponent` for a base of 0 or more. The usual exponents take a shorter way, many times quicker. */
export function toThePower(exponent: number): (base: number) => number {
  if (exponent === 1) return (base) => base;
  if (exponent === 2) return (base) => base * base;
  if (exponent === 0.5) return Math.sqrt;
  if (exponent === 0.25) return (base) => Math.sqrt(Math.sqrt(base));
  return (base) => base ** exponent;
}
