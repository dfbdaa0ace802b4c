/** The numbers in a text parameter, between spaces or commas. `undefined` unless there are some, and none is negative. */
export function weightsIn(text: string): number[] | undefined {
  const numbers = text.split(/[\s,]+/).flatMap((word) => (word === '' ? [] : Number(word)));
  return numbers.length > 0 && numbers.every((number) => number >= 0 && number <= 1e6) ? numbers : undefined;
}
