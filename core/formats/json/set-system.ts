import { option, type Phrase, phrase } from '../../base/phrase.ts';
import type { Rows } from '../../base/rows.ts';
import { structureOf } from '../../families/family.ts';
import type { NameTable } from '../../model/name-table.ts';
import { COUNTED_FROM_ONE } from '../../model/names.ts';
import { systemFromElements, systemFromSets } from '../../model/set-system.ts';
import { amountsOf } from '../pair-numbers.ts';
import { unitWeights } from '../weight-list.ts';
import { RecordIds, translate } from './ids.ts';
import { wrongKey } from './keys.ts';
import type { Lists } from './lists.ts';
import { checkLookAlikes, onesOf } from './look-alikes.ts';
import type { Built, GivenKeys } from './problems.ts';
import type { Records } from './records.ts';

function memberRows({ members, memberStart }: Lists): Rows {
  memberStart.push(members.length);
  return { start: memberStart.view(), items: members.view() };
}

/** Renumbers the members by their place in the universe, in place, and drops those outside it. */
function cutToUniverse({ start, items }: Rows, mentioned: NameTable, universe: NameTable): Rows {
  const place = translate(mentioned, universe);
  let kept = 0;
  let next = 0;
  for (let row = 1; row < start.length; row++) {
    for (; next < start[row]; next++) if (place[items[next]] >= 0) items[kept++] = place[items[next]];
    start[row] = kept;
  }
  return { start, items: items.subarray(0, kept) };
}

/** The lists are the rows of a 0/1 matrix, whose columns are counted from 1. */
function buildMatrix(lists: Lists, given: GivenKeys): Built {
  const { sets } = lists;
  if (given.has('universe'))
    throw wrongKey('universe', phrase`none with ${option('rows')}: use ${option('universe')}`, given.get('universe'));
  const { ones, width } = onesOf(lists, memberRows(lists));
  if (lists.asked.rows === 'sets') {
    const weight = sets.weights();
    return {
      structure: structureOf(systemFromSets(weight, ones, width)),
      weight,
      setIds: sets.ids,
      elementNames: COUNTED_FROM_ONE,
    };
  }
  refuseWeights(
    sets,
    phrase`with ${option('rows', 'elements')} the columns are chosen, and ${option('weights')} weighs them`,
  );
  const setIds = new RecordIds();
  for (let column = 0; column < width; column++) setIds.add(undefined);
  const weight = unitWeights(width);
  return { structure: structureOf(systemFromElements(weight, ones)), weight, setIds, elementNames: sets.ids.names() };
}

function refuseWeights(sets: Records, why: Phrase): void {
  const weighed = sets.firstWith('weight');
  if (weighed >= 0) sets.refuse(weighed, phrase`found a weight, expected none: ${why}`);
}

function checkedRows(lists: Lists, isAsked: boolean): Rows {
  const rows = memberRows(lists);
  lists.notes.push(...checkLookAlikes(lists, rows, isAsked));
  return rows;
}

export function buildSetCover(lists: Lists, given: GivenKeys): Built {
  if (lists.asked.rows) return buildMatrix(lists, given);
  const listed = checkedRows(lists, lists.asked.problem !== undefined || given.size > 1);
  const { sets, mentioned, universe } = lists;
  const elements = given.has('universe') ? universe.table : mentioned;
  const rows = given.has('universe') ? cutToUniverse(listed, mentioned, elements) : listed;
  const weight = sets.weights();
  const system = systemFromSets(weight, rows, elements.size);
  const built = { structure: structureOf(system), weight, setIds: sets.ids, elementNames: elements.names() };
  if (lists.amounts.numbers.length === 0) return built;
  const elementOf = translate(mentioned, elements);
  const items = lists.amounts.items.view().map((item, at) => (at % 2 === 0 ? elementOf[item] : item));
  const { amount, notes } = amountsOf(system, items, lists.amounts.numbers.data);
  lists.notes.push(...notes);
  return { ...built, amount };
}

/** The lists are the elements, and their members are the sets. */
export function buildHittingSet(lists: Lists, given: GivenKeys): Built {
  if (lists.asked.rows) return buildMatrix(lists, given);
  const { sets, mentioned } = lists;
  refuseWeights(sets, 'in a hitting set the members are chosen');
  const weight = unitWeights(mentioned.size);
  const structure = structureOf(systemFromElements(weight, checkedRows(lists, true)));
  return { structure, weight, setIds: mentioned, elementNames: sets.ids.names() };
}

/** In a plain object every key is a set. One that is named as our key and also looks like it could mean either. */
export function refuseDisguisedKeys({ sets, members, memberStart, mentioned }: Lists): void {
  const membersOf = (set: number): Int32Array =>
    members.data.subarray(memberStart.data[set], set + 1 < sets.count ? memberStart.data[set + 1] : members.length);
  const refuse = (set: number, likeness: string): never =>
    sets.refuse(set, `found a list that ${likeness}, expected the sets under "sets" to tell which is meant`);

  const universe = sets.ids.find('universe');
  if (universe >= 0 && mentioned.size > 0) {
    const isListed = new Uint8Array(mentioned.size);
    for (const member of membersOf(universe)) isListed[member] = 1;
    if (!isListed.includes(0)) refuse(universe, 'may be a set or the universe');
  }
  for (const key of ['required', 'forbidden']) {
    const set = sets.ids.find(key);
    if (set < 0 || membersOf(set).length === 0) continue;
    const namedSet = translate(mentioned, sets.ids);
    if (membersOf(set).every((member) => namedSet[member] >= 0)) refuse(set, `may be a set or the ${key} sets`);
  }
}
