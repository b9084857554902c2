import { randomStream } from '../../../core/base/random.ts';
import { solve, verify } from '../../../library/index.ts';

/** The result, once the checker has passed it. */
export async function verified(input, options = {}) {
  const result = await solve(input, options);
  const { problems } = await verify(input, result);
  if (problems.length > 0) throw new Error(problems.join('; '));
  return result;
}

/** Pairings of nearby flights, with one for each flight alone so that an exact cover exists. */
export function crews(flights, pairings, seed = 1) {
  const next = randomStream(seed, 'crews');
  const upTo = (most) => 1 + Math.floor(next() * most);
  const sets = Array.from({ length: pairings }, (_, index) => {
    const first = index < flights ? index : upTo(flights) - 1;
    const later = Array.from({ length: index < flights ? 0 : upTo(3) }, () => (first + upTo(6)) % flights);
    const elements = [...new Set([first, ...later])];
    return { weight: 200 + 100 * elements.length + upTo(300), elements };
  });
  return { sets, exact: true };
}

/** Sites and places on a square of 100 by 100, as two tables. */
export function city(sites, places, seed = 1) {
  const next = randomStream(seed, 'city');
  const below = (limit) => Math.floor(next() * limit);
  const table = (header, count, cells) => Buffer.from([header, ...Array.from({ length: count }, cells)].join('\n'));
  return {
    sites: table('site,x,y,cost', sites, (_, i) => `s${i},${below(100)},${below(100)},${8 + below(5)}`),
    places: table('place,x,y,population', places, (_, i) => `p${i},${below(100)},${below(100)},${1 + below(50)}`),
  };
}
