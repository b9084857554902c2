// What a certificate proves, with no rounding at all. docs/certificate.md derives the formula:
//
//   objective  ≥  Σ min(d(e) y(e), b v(e)) − Σ (y(S) − a w(S))⁺ − λ · limit
//
// The objective is the weight of the sets that are not required, or under a budget the value left uncovered. A budget
// has a = λ and b = 1, and a share has a = 1 and b = λ. Without either, a is 1 and b has no bound.
import { BARRED, type Question, REQUIRED } from './question.ts';
import { positive } from './units.ts';

/**
 * A function that gives each set's y(S), as a count. The counts of y are cut into digits so short that floats add up
 * any n of them exactly. Each place is summed over the pairs by itself, and the places are joined set by set.
 */
function loadsOf({ units, incidence }: Question, y: Float64Array): (set: number) => bigint {
  const digitBits = 53 - (32 - Math.clz32(y.length));
  const width = BigInt(digitBits);
  const digits: Float64Array[] = [];
  for (let element = 0; element < y.length; element++) {
    for (let rest = units.count(y[element]), place = 0; rest > 0n; rest >>= width, place++) {
      const digit = Number(BigInt.asUintN(digitBits, rest));
      if (digit === 0) continue;
      digits[place] ??= new Float64Array(y.length);
      digits[place][element] = digit;
    }
  }
  const places = digits.flatMap((terms, place) => ({
    sums: incidence.overElements(terms),
    shift: width * BigInt(place),
  }));
  return (set) =>
    places.reduce((load, { sums, shift }) => (sums[set] === 0 ? load : load + (BigInt(sums[set]) << shift)), 0n);
}

/** The least that the objective can be, as a product. `y` and λ are finite, not negative, and whole in the units. */
export function provenObjective(question: Question, y: Float64Array, multiplier: number): bigint {
  const { units, model, role, stated, isLimited } = question;
  const lambda = units.count(multiplier);
  const [perWeight, perValue] = model === 'budget' ? [lambda, units.one] : [units.one, lambda];
  let bound = -lambda * question.limit;
  for (let element = 0; element < y.length; element++) {
    if (y[element] === 0) continue;
    const paid = units.count(y[element]) * units.count(stated.demand?.[element] ?? 1);
    bound += isLimited ? paid - positive(paid - perValue * question.valueAt(element)) : paid;
  }
  const loadOf = loadsOf(question, y);
  for (let set = 0; set < role.length; set++) {
    const load = role[set] === BARRED ? 0n : loadOf(set);
    if (load === 0n) continue;
    const cost = role[set] === REQUIRED ? 0n : perWeight * units.count(stated.weight[set]);
    bound -= positive(load * units.one - cost);
  }
  return positive(bound);
}
