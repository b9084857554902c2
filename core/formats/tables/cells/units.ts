// Units of length and of time, in the option `within`, in headers and in cells.
import { badOption } from '../../../base/errors.ts';
import { option, type Phrase, phrase } from '../../../base/phrase.ts';
import { quote } from '../../faults.ts';
import { QUANTITY, UNLIMITED } from '../../options.ts';

export interface Unit {
  readonly name: string;
  readonly measures: 'length' | 'time';
  /** In metres or in seconds. */
  readonly size: number;
}

const SPELLINGS: readonly (readonly [string, Unit['measures'], number])[] = [
  ['m metre metres meter meters', 'length', 1],
  ['km kms kilometre kilometres kilometer kilometers', 'length', 1000],
  ['mi mile miles', 'length', 1609.344],
  ['ft foot feet', 'length', 0.3048],
  ['yd yard yards', 'length', 0.9144],
  ['nmi', 'length', 1852],
  ['ms millis milliseconds', 'time', 0.001],
  ['s sec secs second seconds', 'time', 1],
  ['min mins minute minutes', 'time', 60],
  ['h hr hrs hour hours', 'time', 3600],
];

const UNITS = new Map<string, Unit>(
  SPELLINGS.flatMap(([spellings, measures, size]) => {
    const words = spellings.split(' ');
    const unit = { name: words[0], measures, size };
    return words.map((word) => [word, unit] as const);
  }),
);

export const unitNamed = (word: string): Unit | undefined => UNITS.get(word.toLowerCase());

/** The unit that a header such as "Distance (km)" or `drive_min` ends on. In `min_distance`, "min" is none. */
export function unitIn(header: string): Unit | undefined {
  const words = header.split(/[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})/u).filter(Boolean);
  const longWords = words.filter((word) => word.length > 3 || /^km$/i.test(word));
  return [words.at(-1) ?? '', ...longWords].map(unitNamed).find(Boolean);
}

/** Rounded to 15 digits, so that 1.1 km is 1100 m and not a hair more. */
export const convert = (amount: number, from: Unit, to: Unit): number =>
  from === to ? amount : Number(((amount * from.size) / to.size).toPrecision(15));

/** The value of the option `within`, or of `apart`. */
export interface Limit {
  readonly option?: 'within' | 'apart';
  readonly amount: number;
  readonly unit?: Unit;
  /** As it was given. */
  readonly text: string;
}

export function limitOf(given: number | string, name: Limit['option'] = 'within'): Limit {
  const text = String(given).trim();
  if (given === UNLIMITED) return { amount: UNLIMITED, text };
  const [, amount, word] = QUANTITY.exec(text) ?? [];
  const unit = word ? unitNamed(word) : undefined;
  if (amount !== undefined && (!word || unit)) return { amount: Number(amount), unit, text, option: name };
  const expected = 'a number, perhaps with m, km, mi, ft, s, min or h';
  throw badOption(phrase`${option(name)}: found ${quote(text)}, expected ${expected}`);
}

export function refuseLimit({ text, option: name = 'within' }: Limit, expected: Phrase): never {
  throw badOption(phrase`found ${option(name, text)}, expected ${expected}`);
}
