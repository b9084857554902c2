// Which two columns of a long table hold the ids: a set and an element, or the ends of an edge.
import { option, phrase } from '../../../base/phrase.ts';
import type { Reason } from '../../../model/schema.ts';
import { isGraphProblem } from '../../build.ts';
import { ROLES, type Vocabulary } from '../roles.ts';
import type { Draft } from './draft.ts';
import { namedDistances, weightCandidates } from './measures.ts';
import type { Column } from './profile.ts';
import { COUNTERS, ENDS, IDS, LIKELY_ENDS, NEIGHBOURS, PARTS_OF_FILES, SETS_OR_ELEMENTS } from './words.ts';

export interface IdColumns {
  readonly are: 'pairs' | 'ends';
  readonly columns: readonly [Column, Column];
  readonly reasons: readonly [Reason, Reason];
  /** Whether both headers are the usual ones, or were named. */
  readonly areUsual?: boolean;
  /** Whether nothing but their order, or the lack of any other column, speaks for them. */
  readonly isGuess?: boolean;
}

const BY_WORDS = ['word', 'word'] as const;

/** The free columns that could hold ids. Cells such as 0, 1, x and y are ids only under a header that says so. */
function idCandidates(draft: Draft): Column[] {
  const amounts = [...weightCandidates(draft), ...namedDistances(draft)];
  return draft.free().filter((column) => {
    if (amounts.includes(column)) return false;
    if (column.type === 'text') return !column.is(ROLES.remark.words);
    const isNamed =
      column.endsLikeId || column.is(PARTS_OF_FILES) || column.isCalled(['geo', 'tract']) || column.is(['demandpoint']);
    if (column.type === 'numbers') return isNamed || (column.holdsWholeNumbers && !column.namesOtherNumbers);
    const meansOther = column.mentions(ROLES.filter.words) || column.namesOtherNumbers;
    return isNamed || (column.is([...SETS_OR_ELEMENTS, 'i', 'j']) && !meansOther);
  });
}

/** Those of them that do more than count the rows. */
const idsBesideCounters = (draft: Draft): Column[] =>
  idCandidates(draft).filter((column) => !column.is(COUNTERS) || column.repeats);

function namedEnds(draft: Draft): IdColumns | undefined {
  const { problem, within } = draft.options;
  const flagged = [draft.of('source'), draft.of('target')];
  const reasons = [flagged[0] ? 'flag' : 'word', flagged[1] ? 'flag' : 'word'] as const;
  for (const ends of ENDS) {
    const [source, target] = ends.map((end, i) => flagged[i] ?? draft.find([end]));
    if (source && target) return { are: 'ends', columns: [source, target], reasons, areUsual: true };
  }
  const candidates = idCandidates(draft);
  const called = (names: Vocabulary): Column | undefined => candidates.find((column) => column.isCalled(names));
  for (const ends of isGraphProblem(problem) || within !== undefined ? [...ENDS, ...LIKELY_ENDS] : ENDS) {
    const [source, target] = ends.map((end, i) => flagged[i] ?? called([end]));
    if (source && target && source !== target) return { are: 'ends', columns: [source, target], reasons };
  }
  const neighbours = isGraphProblem(problem) ? called(NEIGHBOURS) : undefined;
  const vertex = candidates.find((column) => column !== neighbours);
  return neighbours && vertex ? { are: 'ends', columns: [vertex, neighbours], reasons: ['shape', 'word'] } : undefined;
}

/** Both headers are usual ones. In `id,store,customer` the id only counts the rows. */
function usualPair(draft: Draft): IdColumns | undefined {
  const [flaggedSet, flaggedElement] = [draft.of('set'), draft.of('element')];
  const element = flaggedElement ?? draft.find(ROLES.element.words);
  const named = flaggedSet ?? draft.find([...ROLES.set.words, ...IDS]);
  if (!named || !element) return undefined;
  const others = idCandidates(draft).filter((column) => column !== named && column !== element);
  // In `site,town,covers` the last column holds yes and no.
  if (!flaggedElement && element.holdsMarks && element.is(ROLES.filter.words) && others.length > 0) return undefined;
  const countsRows = !flaggedSet && named.is(IDS) && !named.repeats;
  const set = (countsRows && others.find((column) => column.isCalled(ROLES.set.likely) && column.repeats)) || named;
  return { are: 'pairs', columns: [set, element], reasons: BY_WORDS, areUsual: true };
}

/** The columns with a likely header. `store_id` and `store_name` count as one, and so do a town and its region. */
function likelyColumns(draft: Draft, role: 'set' | 'element', taken?: Column): Column[] {
  const flagged = draft.of(role);
  if (flagged) return [flagged];
  const called = idCandidates(draft).filter((column) => column !== taken && column.isCalled(ROLES[role].likely));
  const found = called.some(({ holdsMarks }) => !holdsMarks) ? called.filter(({ holdsMarks }) => !holdsMarks) : called;
  const [finest] = found.toSorted((one, other) => other.distinct.size - one.distinct.size);
  return finest && !found.some((column) => column.variationWithin(finest)) ? [finest] : found;
}

/** The first of columns such as `item1, item2`, whose cells are ids and not a matrix's marks or distances. */
function firstOfNumbered(draft: Draft): Column | undefined {
  const { columns } = draft.sample;
  const isFirst = ({ stem, index }: Column): boolean =>
    /\D1$/.test(stem) && columns[index + 1]?.stem === stem.replace(/1$/, '2');
  return draft.free().find((column) => draft.options.within === undefined && column.type === 'text' && isFirst(column));
}

/** The two columns that flags or words name, if they do. Where several fit, this is only the first of them. */
export function namedIds(draft: Draft): IdColumns | undefined {
  const isPair = draft.of('set') ?? draft.of('element') ?? draft.find(['set']);
  const ends = draft.of('source') || draft.of('target') || !isPair ? namedEnds(draft) : undefined;
  const usual = usualPair(draft);
  const prefersEnds = isGraphProblem(draft.options.problem) || ends?.reasons.includes('flag');
  const sure = prefersEnds ? (ends ?? usual) : (usual ?? ends);
  if (sure) return sure;
  const [set] = likelyColumns(draft, 'set');
  const [element = firstOfNumbered(draft)] = likelyColumns(draft, 'element', set);
  return set && element ? { are: 'pairs', columns: [set, element], reasons: BY_WORDS } : undefined;
}

/** With a graph's problem, any two columns of ids are the ends. */
function anyEnds(draft: Draft): IdColumns | undefined {
  const { columns, start } = draft.sample;
  const flagged = [draft.of('set'), draft.of('element')].filter((column) => column !== undefined);
  const candidates = start.header.length === 0 ? columns.slice(0, 2) : [...flagged, ...idCandidates(draft)];
  const texts = candidates.filter(({ type }) => type === 'text');
  const [source, target, third] = texts.length === 2 ? texts : candidates;
  if (!target || third) return undefined;
  return { are: 'ends', columns: [source, target], reasons: ['shape', 'shape'], isGuess: start.header.length > 0 };
}

/** The columns that may hold a pair's other id. A site and a distance need a place, even if its ids look like marks. */
function partnersOf(draft: Draft, named: Column): Column[] {
  const likely = idsBesideCounters(draft).filter((column) => column !== named);
  const distances = draft.options.within === undefined ? [] : namedDistances(draft);
  if (likely.length > 0 || distances.length === 0) return likely;
  return draft.free().filter((column) => column.holdsMarks && column !== named && !distances.includes(column));
}

/** One header names its role, and one other column can hold ids. */
function oneNamedPair(draft: Draft, set: Column | undefined, element: Column | undefined): IdColumns | undefined {
  const named = (set ?? element) as Column;
  const weights = weightCandidates(draft);
  const left = draft.free().filter((column) => column !== named && !weights.includes(column));
  const isUsual = set !== undefined && (draft.of('set') === set || set.is(ROLES.set.words));
  const isOnlyOne = isUsual && left.length === 1 && !draft.comparesNumbers;
  const rest = isOnlyOne ? left : partnersOf(draft, named);
  if (rest.length !== 1) return undefined;
  const [other] = rest;
  // Sets with only numbers beside them are more likely a table of weights, and so are sets with their capacities.
  const isAmount = other.namesOtherNumbers || other.mentions(ROLES.distance.words);
  const isBesideWeights = isOnlyOne && (weights.length > 0 || draft.of('weight')) && !isAmount;
  const mayBeWeights = other.holdsNumbers && !named.repeats && (isAmount || !other.repeats);
  if (set && mayBeWeights && !isBesideWeights) return undefined;
  const isGuess = !isOnlyOne || (other.holdsNumbers && !named.repeats && !isBesideWeights);
  if (set) return { are: 'pairs', columns: [set, other], reasons: ['word', 'shape'], isGuess };
  return { are: 'pairs', columns: [other, named], reasons: ['shape', 'word'], isGuess };
}

/** No header names a role. By custom the sites of a table of distances come first, but counts come either way round. */
function unnamedPair(draft: Draft): IdColumns | undefined {
  const { within, atLeast, problem, header, isForOldResult } = draft.options;
  const candidates = idsBesideCounters(draft);
  const isHeaderless = draft.sample.start.header.length === 0;
  const [first, second, third] = header === false ? draft.free().slice(0, 2) : candidates;
  const isSaidToBePairs = (within ?? atLeast ?? header) !== undefined || problem === 'set-cover';
  if (!second || third || !isSaidToBePairs) return undefined;
  // Ids with one number each are a table of weights.
  if (header !== false && second.type === 'numbers' && !first.repeats && !second.repeats) return undefined;
  if (atLeast !== undefined && !isHeaderless && !isForOldResult) {
    const ways = phrase`${option('setColumn', first.quoted)} or ${option('setColumn', second.quoted)}`;
    throw draft.lacks(phrase`to be told which of them holds the sets to choose among: ${ways}`);
  }
  return { are: 'pairs', columns: [first, second], reasons: ['shape', 'shape'], isGuess: true };
}

/** The two columns of ids, by their names or else by their shape. It asks where several fit equally. */
export function findIds(draft: Draft, named: IdColumns | undefined): IdColumns | undefined {
  if (named?.are === 'ends') return named;
  if (draft.of('source') || draft.of('target')) return undefined;
  if (isGraphProblem(draft.options.problem)) return anyEnds(draft) ?? named;
  if (named?.areUsual) return named;
  const set = draft.onlyOne(likelyColumns(draft, 'set'), 'set');
  const element = draft.onlyOne(likelyColumns(draft, 'element', set), 'element') ?? firstOfNumbered(draft);
  if (set && element) return named;
  return set || element ? oneNamedPair(draft, set, element) : unnamedPair(draft);
}
