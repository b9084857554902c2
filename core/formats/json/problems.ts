import * as z from 'zod/mini';
import { badOption, InputError } from '../../base/errors.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Structure } from '../../families/family.ts';
import { type Instance, PROBLEMS, type Problem } from '../../model/instance.ts';
import { type Names, nameOf } from '../../model/names.ts';
import { withRules } from '../../model/rules.ts';
import { EDGE_DATA_NOTE } from '../build.ts';
import {
  buildBagIntervalCover,
  buildDominatingSet,
  buildIntervalCover,
  buildIntervalHitting,
  buildPriorityIntervalCover,
  buildTreeCover,
  buildVertexCover,
} from './families.ts';
import { type IdFinder, type IdList, translate } from './ids.ts';
import { quoteKeys, wrongKey } from './keys.ts';
import type { ListKey, Lists } from './lists.ts';
import type { Records } from './records.ts';
import { buildHittingSet, buildSetCover } from './set-system.ts';
import { check } from './values.ts';

/** The lists that a document has, and the line on which each begins. */
export type GivenKeys = Map<ListKey, number | undefined>;

/** What a problem makes of its lists. */
export interface Built {
  readonly structure: Structure;
  readonly weight: Float64Array;
  readonly setIds: IdFinder & { names(): Names };
  readonly elementNames: Names;
  readonly amount?: Float64Array;
}

interface Form {
  readonly needs: readonly ListKey[];
  readonly allows?: readonly ListKey[];
  readonly build: (lists: Lists, given: GivenKeys) => Built;
}

const FORMS: Readonly<Record<Problem, Form>> = {
  'set-cover': { needs: ['sets'], allows: ['universe'], build: buildSetCover },
  'hitting-set': { needs: ['sets'], build: buildHittingSet },
  'dominating-set': { needs: ['edges'], allows: ['vertices'], build: buildDominatingSet },
  'vertex-cover': { needs: ['edges'], allows: ['vertices'], build: buildVertexCover },
  'interval-cover': { needs: ['points', 'intervals'], build: buildIntervalCover },
  'interval-hitting': { needs: ['points', 'intervals'], build: buildIntervalHitting },
  'tree-cover': { needs: ['edges', 'paths'], build: buildTreeCover },
  'priority-interval-cover': { needs: ['points', 'intervals'], build: buildPriorityIntervalCover },
  'bag-interval-cover': { needs: ['bags', 'intervals'], build: buildBagIntervalCover },
};

const problemSchema = z.enum(PROBLEMS, { error: `one of ${PROBLEMS.join(', ')}` });

export const readProblem = (value: unknown): Problem => check(problemSchema, value, 'problem');

export const isFamily = (problem?: Problem): boolean => problem !== undefined && !FORMS[problem].needs.includes('sets');

/** The options may ask another question of the same graph or the same sets, but not reread a family as another. */
function chooseProblem(named?: Problem, asked?: Problem): Problem {
  if (!named || !asked || named === asked) return asked ?? named ?? 'set-cover';
  if (FORMS[named].needs.length === 1 && FORMS[named].needs.join() === FORMS[asked].needs.join()) return asked;
  throw badOption(`problem: found ${asked}, expected ${named}, which the JSON names`);
}

function checkKeys(problem: Problem, given: GivenKeys): void {
  const { needs, allows = [] } = FORMS[problem];
  const keys = [...needs, ...allows, 'required', 'forbidden', 'groups'];
  const hint =
    problem === 'set-cover'
      ? phrase` (a family must name itself in "problem", or be named by ${option('problem')})`
      : '';
  for (const [key, line] of given) {
    if (!keys.includes(key)) throw wrongKey(key, phrase`only ${quoteKeys(keys)} in ${problem}${hint}`, line);
  }
  const missing = needs.find((key) => !given.has(key));
  const [line] = given.values();
  if (missing) throw new InputError(`found no "${missing}", expected ${quoteKeys(needs)} in ${problem}`, { line });
}

function refuseId(key: string, list: IdList, index: number, expected: string): never {
  const line = list.lines.data[index] || undefined;
  throw new InputError(`${key}: found ${nameOf(list.table.names(), index)}, expected ${expected}`, { line });
}

/** The sets that a top-level list names, and those whose own records say so. */
function findSets(
  key: 'required' | 'forbidden',
  lists: Lists,
  setIds: IdFinder,
  own?: Records,
): Int32Array | undefined {
  const listed = translate(lists[key].table, setIds);
  if (listed.includes(-1)) refuseId(key, lists[key], listed.indexOf(-1), 'the id of a set');
  const sets = Int32Array.from(new Set([...listed, ...(own?.marked[key].view() ?? [])]));
  return sets.length > 0 ? sets.sort() : undefined;
}

/** The records of what can be chosen, if that has any. */
function recordsOfSets(lists: Lists, { setIds }: Built): Records | undefined {
  const all = [lists.sets, lists.vertices, lists.nodes, lists.points, lists.intervals, lists.paths];
  const own = all.find(({ ids }) => ids === setIds);
  const stray = all.find((records) => records !== own && records.firstMarked >= 0);
  stray?.refuse(
    stray.firstMarked,
    'found "required", "forbidden", "most" or "capacity", expected them only in what can be chosen',
  );
  return own;
}

function constraintsOf(lists: Lists, { setIds }: Built, own?: Records): Pick<Instance, 'required' | 'forbidden'> {
  const required = findSets('required', lists, setIds, own);
  const forbidden = findSets('forbidden', lists, setIds, own);
  const isRequired = new Set(required);
  const both = forbidden?.find((set) => isRequired.has(set));
  if (both === undefined) return { required, forbidden };
  const listed = lists.forbidden.table.find(nameOf(setIds.names(), both));
  if (listed < 0) own?.refuse(both, 'found it forbidden, expected a set that is not also required');
  return refuseId('forbidden', lists.forbidden, listed, 'a set that is not also required');
}

/** `named` is the problem that the JSON names. */
export function buildInstance(lists: Lists, given: GivenKeys, named?: Problem): Instance {
  const problem = chooseProblem(named, lists.asked.problem);
  checkKeys(problem, given);
  if (lists.asked.rows && isFamily(problem)) {
    throw badOption(phrase`found ${option('rows')}, expected it only with a matrix, and this is ${problem}`);
  }
  const built = FORMS[problem].build(lists, given);
  const { structure, weight, setIds, elementNames } = built;
  const own = recordsOfSets(lists, built);
  if (lists.amounts.numbers.length > 0 && !built.amount)
    throw new InputError('found "amounts", expected them only in the sets of a set cover');
  const sets = { setCount: weight.length, weight, setNames: setIds.names(), ...constraintsOf(lists, built, own) };
  const notes = [...lists.notes, ...(lists.graph.hasData ? [EDGE_DATA_NOTE] : []), ...lists.skipped.notes()];
  const rules = { amount: built.amount, most: own?.limit('most'), capacities: own?.limit('capacity') };
  return withRules<Instance>({ format: 'json', problem, ...sets, elementNames, notes, ...structure }, rules);
}
