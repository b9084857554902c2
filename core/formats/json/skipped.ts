// The keys that are not ours. One that would change the problem is refused by name, and the others are noted.
import { InputError } from '../../base/errors.ts';
import { guess, type Note } from '../../base/notes.ts';
import { quoteSome } from '../faults.ts';
import { describe } from './values.ts';

/** Text under these keys only describes. */
const DESCRIPTIVE = /^(\$schema|name|title|label|description|comment|notes?)$/;
const MAX_KEPT = 1000;
const MAX_LISTED_KEYS = 12;

interface Meaning {
  readonly keys: RegExp;
  /** The values that change the problem; by default all but null. */
  readonly matters?: (value: unknown) => boolean;
  readonly reason: string;
}

const isYes = (value: unknown): boolean => [true, 1, 'true', 'yes'].includes(value as string);
const isNo = (value: unknown): boolean => [false, 0, 'false', 'no'].includes(value as string);

/** The keys are in lower case, with nothing between their words. */
const MEANINGS: readonly Meaning[] = [
  {
    keys: /^(max)?capacit(y|ies)$|^cap$/,
    reason: 'write "capacity" in each set, or beside the lists for all of them',
  },
  {
    keys: /^(exact(cover)?|partition)$/,
    matters: (value) => !isNo(value),
    reason: 'write "exact": true beside the lists',
  },
  {
    keys: /^(conflicts?(with)?|excludes|incompatible(with)?)$/,
    matters: (value) => !isNo(value),
    reason: 'write "groups" beside the lists, each with its "sets" and "atMost": 1',
  },
  {
    keys: /^(requires|dependson|constraints)$/,
    matters: (value) => !isNo(value),
    reason: 'such conditions between sets are read only as the rows of an LP or MPS file',
  },
  {
    keys: /^(demands?|multiplicity|mincover(age)?|redundancy)$/,
    matters: (value) => value !== 1,
    reason: 'write "demand" beside the lists, as a number or an object from elements to numbers',
  },
  {
    keys: /^(values|cover|budget|k|limit|max(sets|weight|cost))$/,
    matters: (value) => typeof value !== 'boolean',
    reason: 'write "budget", "cover" or "values" beside the lists',
  },
  {
    keys: /^(is)?(required|mandatory|forced?|fixed|locked|must(have|include|run|keep)?|include|existing|pinned)$/,
    matters: isYes,
    reason: 'write "required": true in each set that the cover must hold',
  },
  {
    keys: /^(is)?(forbidden|excluded?|banned|disabled|closed|skip(ped)?)$/,
    matters: isYes,
    reason: 'write "forbidden": true in each set that the cover may not hold',
  },
  {
    keys: /^(is)?(enabled|active|available|allowed|eligible|included?)$/,
    matters: isNo,
    reason: 'write "forbidden": true in each set that the cover may not hold',
  },
  {
    keys: /^(is)?directed$|^digraph$/,
    matters: isYes,
    reason: 'direction belongs under "directed", at the top of a graph',
  },
  {
    keys: /^(maximi[sz]e|sense|objective|goal)$/,
    matters: (value) => isYes(value) || /^max/i.test(String(value)),
    reason: 'a cover is made as light as possible',
  },
];

export class SkippedKeys {
  /** For each key met, what it could mean. */
  private readonly meanings = new Map<string, readonly Meaning[]>();
  private readonly noted = new Set<string>();

  add(key: string, value: unknown): void {
    if (value === null || value === undefined) return;
    const found = this.meaningsOf(key).find(({ matters }) => matters?.(value) ?? true);
    if (found) {
      throw new InputError(
        `found ${describe(value)} for the key ${describe(key)}: ${found.reason}. If it means something else, rename it`,
      );
    }
    if (this.noted.size < MAX_KEPT && !(typeof value === 'string' && DESCRIPTIVE.test(key))) this.noted.add(key);
  }

  notes(): Note[] {
    if (this.noted.size === 0) return [];
    return [
      guess(
        'unused-keys',
        `These keys play no part: ${quoteSome([...this.noted], MAX_LISTED_KEYS)}. A set's weight belongs under "weight".`,
      ),
    ];
  }

  private meaningsOf(key: string): readonly Meaning[] {
    const known = this.meanings.get(key);
    if (known) return known;
    const word = key.toLowerCase().replace(/[\s_-]/g, '');
    const meanings = MEANINGS.filter(({ keys }) => keys.test(word));
    if (this.meanings.size < MAX_KEPT) this.meanings.set(key, meanings);
    return meanings;
  }
}
