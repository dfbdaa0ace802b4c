// Arithmetic on four floats at once. V8 lifts constants out of a loop only if it is sure to run, so hot loops use `do`.

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

export function reversed(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 3, 2, 1, 0);
}

export function evenLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 2, 4, 6);
}

export function oddLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 1, 3, 5, 7);
}

export function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

export function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

export function sumOfLanes(a: v128): f64 {
  return <f64>f32x4.extract_lane(a, 0) + f32x4.extract_lane(a, 1) + f32x4.extract_lane(a, 2) + f32x4.extract_lane(a, 3);
}

/** Makes the rest of an array's last vector zero, so that whole vectors can be summed. */
export function clearTail(values: usize, length: usize): void {
  v128.store(values + 4 * length, all(0));
}

/** Completes y[n] = u[n] + pole · y[n − 1] within a vector, from rest. */
export function accumulateUp(u: v128, pole: v128, poleSquared: v128): v128 {
  const pairs = add(u, mul(pole, v128.shuffle<f32>(all(0), u, 3, 4, 5, 6)));
  return add(pairs, mul(poleSquared, lowHalves(all(0), pairs)));
}

export function lastLane(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 3, 3, 3, 3);
}

/** What the value before a vector adds to each lane of that recurrence. */
export function powersOf(pole: f32): v128 {
  return f32x4(pole, pole * pole, pole * pole * pole, pole * pole * pole * pole);
}
