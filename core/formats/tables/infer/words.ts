// How a header is compared with a vocabulary, and the words that name no role of their own.
import { ROLES, stemOf, type Vocabulary, vocabulary } from '../roles.ts';

/** These name the sets only where nothing else does. */
export const IDS = vocabulary('id name location rowlabels');
/** These may follow what an id is of, as in `store_code`. */
const ID_ENDINGS = vocabulary('id name code no number key idx index');
export const SETS_OR_ELEMENTS = [...ROLES.set.likely, ...ROLES.element.likely];

/** An element such as a line is known only with the column of its file. */
export const PARTS_OF_FILES = vocabulary('line lineno linenumber branch function method statement');

export const ENDS = [
  'source target',
  'from to',
  'src dst',
  'source destination',
  'u v',
  'node1 node2',
  'vertex1 vertex2',
].map((pair) => vocabulary(pair));
/** These are ends only in a graph, or beside distances. */
export const LIKELY_ENDS = ['origin destination', 'origin dest', 'input target'].map((pair) => vocabulary(pair));
export const NEIGHBOURS = vocabulary('neighbour neighbor adjacent adjacency borders');

/** How long a test takes is its weight. Beside a site, a time is more likely one of travel. */
export const TIMES = vocabulary('time elapsed');
export const TESTS = vocabulary('test testcase');
/** Money under these is no weight. */
export const INCOMES = vocabulary('budget revenue income value sale profit');
export const DEMANDS = [...ROLES.demand.words, ...ROLES.set.likely.map((set) => `min${set}`)];
export const CAPACITIES = [...ROLES.capacity.words, ...ROLES.element.likely.map((element) => `max${element}`)];
export const BUDGETS = vocabulary('budget');
/** Marxan locks a planning unit in or out by a number under this header. */
export const LOCKS = vocabulary('status');

export const NEGATIONS = vocabulary(
  'not no non never out outside beyond far blocked missing missed failed skip skipped invalid',
);
/** Yes and no under these describe a set, and are seldom an element's. */
export const STATUSES = vocabulary(
  'approved active available enabled eligible allowed existing open closed flaky selected',
);
/** A yes under these says that the row's point may be chosen. */
export const CANDIDACIES = vocabulary('candidate eligible');
/** Numbers under these only tell rows apart. */
export const COUNTERS = vocabulary(
  'id row index no number year unnamed0 fid objectid oid shapelength shapeleng shapearea',
);

/** The stems of the words in a header such as "Annual cost" or `durationMs`. */
const wordsOf = (header: string): string[] =>
  header
    .split(/[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .filter(Boolean)
    .map(stemOf);

/** A header, or the label of a row that may be one. */
export class Heading {
  readonly name: string;
  readonly stem: string;
  readonly words: readonly string[];
  /** Its words without a unit in brackets, and without an ending such as "id". */
  readonly nouns: readonly string[];
  readonly endsLikeId: boolean;

  constructor(name: string) {
    const plain = wordsOf(name.replace(/[([].*/s, ''));
    this.name = name;
    this.stem = stemOf(name);
    this.words = wordsOf(name);
    this.nouns = plain.filter((word) => !ID_ENDINGS.includes(word));
    this.endsLikeId = ['id', 'name', 'code'].includes(plain.at(-1) ?? '') || /^[a-z]+(id|name|code)$|ID$/.test(name);
  }

  /** Whether the whole header is one of `names`. */
  is(names: Vocabulary): boolean {
    return names.includes(this.stem);
  }

  /** Whether the header, or one of its words, is one of `names`. */
  mentions(names: Vocabulary): boolean {
    return this.is(names) || this.words.some((word) => names.includes(word));
  }

  /** Whether it is one of `names`, or starts or ends as "Fire station" and `store_code` do. "Store 7" is an id. */
  isCalled(names: Vocabulary): boolean {
    const header = this.name.replace(/[([].*/s, '');
    if (/^geoid\d*$/i.test(header)) return names.includes('geo');
    const outerNouns = /\d/.test(header) ? [] : [this.nouns[0], this.nouns.at(-1)];
    return this.is(names) || outerNouns.some((word) => names.includes(word ?? ''));
  }

  /** Whether words such as "Candidate sites" or "village" name what is chosen, or what is served. */
  get side(): 'set' | 'element' | undefined {
    const word = this.words.find((each) => SETS_OR_ELEMENTS.includes(each));
    if (word === undefined) return undefined;
    return ROLES.set.likely.includes(word) ? 'set' : 'element';
  }

  /** Whether it says that its numbers are neither weights nor distances nor ids. */
  get namesOtherNumbers(): boolean {
    const { value, latitude, longitude, x, y, total, required } = ROLES;
    return (
      this.is([...COUNTERS, ...total.words, ...required.words]) ||
      [value.words, DEMANDS, CAPACITIES, BUDGETS, latitude.words, longitude.words, x.words, y.words].some((names) =>
        this.mentions(names),
      )
    );
  }
}

const TOTAL =
  /^((grand |sub-? ?)?totals?|sum|summe|gesamt(summe)?|totaal|totale)( (cost|price|weight|time|duration|covered|coverage)s?)?:?$/i;
const REMARK =
  /^(#\s|\*+\s|\/\/|\(\d+ rows?\)$|\d+ (rows|records)\b|(notes?|sources?|remarks?|nb|key|legend)\s?:|(generated|exported|printed|created|updated|prepared|last updated|end of)\s)/i;

/** Such as "Total" or "North total". These may as well be ids: only the rest of the row can tell. */
export const soundsLikeTotal = (label: string): boolean =>
  TOTAL.test(label) || /^(sub)?totals? | (sub)?totals?$/i.test(label);

/** Such as "Source: the census". */
export const soundsLikeRemark = (label: string): boolean => REMARK.test(label);
