// Fits a grid to onsets. They are taken to scatter normally around its steps, each place in the beat with a share of
// its own, apart from some that fall anywhere. The fit is by expectation-maximisation.

/** The notes that start together. */
export interface Attack {
  readonly time: number;
  /** How much it sounds like a beat. The mean is 1. */
  readonly weight: number;
}

export interface Lattice {
  /** Seconds from one step to the next. */
  readonly step: number;
  /** The time of step 0. */
  readonly origin: number;
  /** Steps in a beat. */
  readonly division: number;
}

export interface Fit extends Lattice {
  /** Of the attacks at each place in the beat, counted from step 0. The rest are strays. */
  readonly shares: readonly number[];
  readonly strays: number;
  /** The standard deviation around a step, in seconds. */
  readonly scatter: number;
}

const ROUNDS = 8;
/** Seconds. Nothing is gained by being tighter, so onsets that lie on a detector's frames do not pass for a beat. */
const SCATTER = { least: 0.012, first: 0.02, most: 0.035 };
/** Attacks that each place, and the strays, are given beforehand, so that no share is ever 0. */
const PRIOR_COUNT = 0.5;

export const placeOf = (count: number, division: number): number => ((count % division) + division) % division;

/** How much likelier an attack is around step `count` than it would be with no beat. */
function oddsAt(time: number, count: number, { step, origin, division, shares, scatter }: Fit): number {
  const deviations = (time - origin - count * step) / scatter;
  const density = Math.exp(-0.5 * deviations * deviations) / (scatter * Math.sqrt(2 * Math.PI));
  return shares[placeOf(count, division)] * division * step * density;
}

/** The logarithm of how much likelier an attack is under a fit than with no beat. */
export function evidenceOf(time: number, fit: Fit): number {
  const before = Math.floor((time - fit.origin) / fit.step);
  return Math.log(fit.strays + oddsAt(time, before, fit) + oddsAt(time, before + 1, fit));
}

function improve(attacks: readonly Attack[], fit: Fit, isStepFixed: boolean): Fit {
  const counts = new Array<number>(fit.division).fill(PRIOR_COUNT);
  let [total, sumOfX, sumOfY, sumOfXX, sumOfXY, sumOfYY] = [0, 0, 0, 0, 0, 0];
  for (const { time, weight } of attacks) {
    const before = Math.floor((time - fit.origin) / fit.step);
    const [early, late] = [oddsAt(time, before, fit), oddsAt(time, before + 1, fit)];
    for (let count = before; count <= before + 1; count++) {
      const part = (weight * (count === before ? early : late)) / (fit.strays + early + late);
      const miss = time - fit.origin - count * fit.step;
      counts[placeOf(count, fit.division)] += part;
      total += part;
      sumOfX += part * count;
      sumOfY += part * miss;
      sumOfXX += part * count * count;
      sumOfXY += part * count * miss;
      sumOfYY += part * miss * miss;
    }
  }
  if (total < 1) return fit;
  // The misses are regressed on the count of steps: the slope corrects the step, and the intercept the origin.
  const spread = sumOfXX - (sumOfX * sumOfX) / total;
  const slope = isStepFixed || spread < 1 ? 0 : (sumOfXY - (sumOfX * sumOfY) / total) / spread;
  const intercept = (sumOfY - slope * sumOfX) / total;
  const variance = Math.max(0, sumOfYY - intercept * sumOfY - slope * sumOfXY) / total;
  const all = attacks.length + (fit.division + 1) * PRIOR_COUNT;
  return {
    division: fit.division,
    step: fit.step + slope,
    origin: fit.origin + intercept,
    shares: counts.map((count) => count / all),
    strays: (attacks.length - total + PRIOR_COUNT) / all,
    scatter: Math.min(SCATTER.most, fit.step / 4, Math.max(SCATTER.least, Math.sqrt(variance))),
  };
}

/** The nearest good fit to a first guess. */
export function fitLattice(attacks: readonly Attack[], guess: Lattice, isStepFixed: boolean): Fit {
  const shares = new Array<number>(guess.division).fill(0.9 / guess.division);
  let fit: Fit = { ...guess, shares, strays: 0.1, scatter: Math.min(SCATTER.first, guess.step / 4) };
  for (let round = 0; round < ROUNDS; round++) fit = improve(attacks, fit, isStepFixed);
  return fit;
}
