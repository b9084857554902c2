import { randomKey, scramble } from '../base/random.ts';

/** A whole number in [0, limit) that depends on the index alone, so nothing drawn has to be remembered. */
export type Draw = (index: number, limit: number) => number;

export function drawFor(seed: number, purpose: string): Draw {
  const key = randomKey(seed, `generate/${purpose}`);
  return (index, limit) => Math.floor(((scramble(key, index) >>> 0) / 2 ** 32) * limit);
}

/** The next whole number in [0, limit) of one stream. */
export function streamFor(seed: number, purpose: string): (limit: number) => number {
  const draw = drawFor(seed, purpose);
  let drawn = 0;
  return (limit) => draw(drawn++, limit);
}

/** A list that is made as it is read. */
export function* listOf<Item>(length: number, item: (index: number) => Item): Iterable<Item> {
  for (let index = 0; index < length; index++) yield item(index);
}

/** An instance's JSON, each list to be read once. */
export type Model = Readonly<Record<string, string | Iterable<unknown>>>;
