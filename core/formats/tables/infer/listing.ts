// A second table of ids, each with a weight, a value or a demand.
import { option, phrase } from '../../../base/phrase.ts';
import type { FindName } from '../../name-finder.ts';
import { isNumber } from '../cells/amounts.ts';
import { AXES, OF_SETS, ROLES, type Vocabulary } from '../roles.ts';
import { claimCoordinatesBeside } from './beside.ts';
import { type Draft, NO_COLUMN } from './draft.ts';
import { weightCandidates } from './measures.ts';
import type { Column } from './profile.ts';
import { BUDGETS, CAPACITIES, DEMANDS, Heading, IDS, TIMES } from './words.ts';

export type Listed = 'weight' | 'value' | 'demand';

export interface Listing {
  readonly of: Listed;
  /** Looks an id up among the instance's sets, or its elements. */
  readonly find: FindName;
}

/** Whether a first row is an id and its number, and so no header. pandas writes a series under ",0". */
export function startsWithData(cells: readonly string[], { find }: Listing): boolean {
  const [id, number, more] = cells.filter(Boolean);
  if (number === undefined || isNumber(number)) return number !== undefined;
  const names = [...ROLES.weight.words, ...ROLES.weight.likely, ...ROLES.value.words, ...DEMANDS, ...TIMES, 'value'];
  return more === undefined && find(id) >= 0 && !new Heading(number).mentions(names);
}

function namedNumbers(draft: Draft, of: Listed): Column | undefined {
  const called = (names: Vocabulary): Column[] =>
    draft.free().filter((column) => column.mentions(names) && column.type !== 'text');
  const kinds = {
    weight: [weightCandidates(draft), called(TIMES)],
    value: [called(['value']), called(ROLES.value.words), called([...DEMANDS, 'weight'])],
    demand: [called([...DEMANDS, ...ROLES.required.words])],
  }[of];
  return draft.onlyOne(kinds.find((found) => found.length > 0) ?? [], of);
}

/** Of two columns under headers that we do not know, or under none, the second holds the numbers. */
function secondOfTwo(draft: Draft, of: Listed): Column | undefined {
  const isId = (column: Column): boolean => column === (draft.of('set') ?? draft.of('element'));
  const rest = draft.rest();
  const filled = draft.sample.columns.filter(
    (column) => column.type !== 'empty' && (isId(column) || rest.includes(column)),
  );
  const numbers = filled.findLast((column) => !isId(column));
  const hasHeader = draft.sample.start.header.length > 0;
  if (filled.length !== 2 || !numbers || (hasHeader && !numbers.holdsNumbers)) return undefined;
  if (!numbers.is([...CAPACITIES, ...BUDGETS, ...(of === 'weight' ? DEMANDS : [])])) return numbers;
  throw draft.fault(numbers, phrase`${of}s: if these are they, say ${option(`${of}Column`, numbers.quoted)}`);
}

/** The column whose header says so, unless it has none of the instance's ids and another has. */
function idColumn(draft: Draft, role: 'set' | 'element', find: FindName): Column | undefined {
  const usual = draft.find([...ROLES[role].words, ...IDS]);
  const candidates = [...(usual ? [usual] : []), ...draft.free(), ...draft.rest()];
  return candidates.find(({ values }) => values.some((cell) => find(cell) >= 0)) ?? candidates[0];
}

/** Returns whether the table is such a listing. */
export function claimListing(draft: Draft, { of, find }: Listing): boolean {
  const role = of === 'weight' ? 'set' : 'element';
  claimCoordinatesBeside(draft, `${of}s`, role);
  // A table of sets need have no weights if it says something else of them.
  const constrains =
    of === 'weight' &&
    draft.claims.some((claim) => claim.role !== 'weight' && [...OF_SETS, ...AXES].includes(claim.role));
  const wantsNumbers = !(constrains && draft.options.weightColumn === NO_COLUMN);
  const numbers = draft.of(of) ?? (wantsNumbers ? draft.claim(namedNumbers(draft, of), of, 'word') : undefined);
  if (!numbers && wantsNumbers && !draft.claim(secondOfTwo(draft, of), of, 'shape') && !constrains) return false;
  // The option may be meant for the input, where this table has a column of that name with other ids.
  const flagged = draft.of(role);
  if (flagged?.values.some((cell) => find(cell) >= 0)) return true;
  draft.claims = draft.claims.filter((claim) => claim.role !== role);
  return draft.claim(idColumn(draft, role, find), role, 'shape') !== undefined;
}
