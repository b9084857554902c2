// Reads an input whose ids are labels, as a program of the engine: a table of pairs or edges, or `snap`. Each partition
// reads a range, and ends with that range's pairs under their final numbers, and with the ids and facts that it owns.
//
//   count    each range counts its lines for those that follow it
//   read     it reads its rows, numbers its ids for itself, and announces them
//   match, rank, number, resolve   the ids get their numbers, as `numbering.ts` describes
import { type Partition, partitionOf } from '../../engine/layout.ts';
import { sectionsOf, sendToAll, sendToFirst, valuesIn } from '../../engine/sections.ts';
import { next, type Params, type Position, programOf, type State, stop, type WorldStep } from '../../engine/step.ts';
import type { Part } from '../input/stored.ts';
import { checkCount } from '../limits.ts';
import type { ReadOptions } from '../options.ts';
import { addToAccount } from './account.ts';
import { ownPieces, sendLineCount, withLinesBefore } from './lines.ts';
import { announce, answersInOrder, match, numbersOf, placeIds, type Register, rank, sendNumbers } from './numbering.ts';
import { type LabelledPlan, type RangeAccount, readPieces } from './plan.ts';
import { isYesOrNo, SIDES, type Side, type SplitFact } from './range.ts';
import { notesOnIds, type Remarks, remarksOn } from './remarks.ts';
import { type SnapAccount, snapNotes } from './snap.ts';
import { factsOf, joinAccounts, type TableAccount } from './table.ts';

/** What a runner lends the steps. */
export interface LabelsWorld {
  readonly plan: LabelledPlan;
  readonly options: ReadOptions;
  readonly parts: readonly Part[];
  /** Whether each partition has a memory of its own, and none will ever see all the ids. */
  readonly isApart: boolean;
}

export interface LabelsPlan extends Position {
  /**
   * Pairs or edges, repeats included; then the sets, the elements and their ids' bytes; and 1 under each fact that some
   * row gives.
   */
  readonly counts: Params;
}

/** What a partition ends with. Its ids are `setIds` with `setIdStart`, and the same for elements. */
export interface LabelledState extends Partial<Record<SplitFact, Float64Array>> {
  /** Element, set, element, set…; or the ends of the edges. */
  readonly items: Int32Array;
  /** [1] how many pairs or edges the earlier ranges have */
  readonly firstRow: Float64Array;
}

type Step = WorldStep<LabelsWorld>;

/** What a range has that no earlier range has. */
type Novelty = Record<Side | 'rows', number>;

const REGISTER = ['bytes', 'start', 'heard', 'heardUpTo', 'facts'] as const;
const ofBothSides = (...names: readonly string[]): string[] =>
  SIDES.flatMap((side) => names.map((name) => `${side}.${name}`));
export const idArrays = (side: Side): [bytes: string, start: string] => [`${side}Ids`, `${side}IdStart`];

const givenFacts = ({ plan, options }: LabelsWorld, side: Side, counts: Params): SplitFact[] =>
  factsOf(plan, side, options).filter((name) => counts[name] === 1);

/** Once the ids are counted, each partition owns some of their numbers. */
const owner = ({ index, layout }: Partition, { set: sets, element: elements }: Params): Partition =>
  partitionOf({ shards: layout.shards, sets, elements }, index);

const count: Step = {
  reads: [],
  writes: [],
  async run({ partition, outbox }, { options, parts, isApart }) {
    await sendLineCount(ownPieces(parts, partition, isApart), options, outbox);
    return {};
  },
};

const read: Step = {
  reads: [],
  writes: ['localItems', 'rowCount', ...ofBothSides('registrar')],
  async run({ partition, state, inbox, outbox }, { plan, options, parts, isApart }) {
    const own = ownPieces(parts, partition, isApart);
    const records = await readPieces(plan, withLinesBefore(own, sectionsOf(inbox)(), partition.index), options);
    const rows = records.items.length / 2;
    state.localItems = records.items;
    state.rowCount = Int32Array.of(rows);
    sendToFirst(outbox, records.account);
    for (const side of SIDES) state[`${side}.registrar`] = announce(records[side], outbox, { joinsTwins: isApart });
    const given = SIDES.flatMap((side) => records[side].facts ?? []).filter(
      ({ values }) => !values.every(Number.isNaN),
    );
    return { sum: { rows }, max: Object.fromEntries(given.map(({ name }) => [name, 1])) };
  },
};

const matchIds: Step = {
  reads: [],
  writes: ['account', ...ofBothSides(...REGISTER)],
  run({ partition, state, inbox, outbox, params }, world) {
    const { plan, options } = world;
    const nextSection = sectionsOf(inbox);
    const accounts = valuesIn<RangeAccount>(nextSection());
    if (partition.index === 0 && plan.table)
      addToAccount(state, joinAccounts(plan, accounts as TableAccount[], options));
    if (partition.index === 0 && !plan.table)
      addToAccount(state, { notes: snapNotes(plan, accounts as SnapAccount[]) });
    for (const side of SIDES) {
      const facts = { sent: factsOf(plan, side, options), given: givenFacts(world, side, params) };
      const rules = {
        hasLines: !plan.table || plan.head.part === undefined,
        mayLackWeights: options.weights !== undefined,
      };
      const register = match(nextSection(), { ...facts, ...rules }, outbox);
      for (const name of REGISTER) state[`${side}.${name}`] = register[name];
    }
    return {};
  },
};

const rankIds: Step = {
  reads: ['rowCount', ...ofBothSides('registrar')],
  writes: [],
  run({ state, inbox, outbox }) {
    const nextSection = sectionsOf(inbox);
    const [set, element] = SIDES.map((side) => rank(state[`${side}.registrar`] as Int32Array, nextSection(), outbox));
    sendToAll(outbox, { set, element, rows: state.rowCount[0] } satisfies Novelty);
    return { sum: { set, element } };
  },
};

const number: Step = {
  reads: [],
  writes: ['firstRow'],
  consumes: ['rowCount', ...ofBothSides(...REGISTER)],
  run({ partition, state, inbox, outbox, params }, world) {
    checkCount(params.set, 'sets');
    checkCount(params.element, 'elements');
    const nextSection = sectionsOf(inbox);
    const ranks = { set: nextSection(), element: nextSection() };
    const ranges = valuesIn<Novelty>(nextSection());
    state.firstRow = Float64Array.of(ranges.slice(0, partition.index).reduce((sum, { rows }) => sum + rows, 0));
    let idBytes = 0;
    for (const side of SIDES) {
      const register = Object.fromEntries(
        REGISTER.map((name) => [name, state[`${side}.${name}`]]),
      ) as unknown as Register;
      const numbers = numbersOf(
        ranks[side],
        ranges.map((range) => range[side]),
      );
      sendNumbers(register, numbers, owner(partition, params)[`${side}Span`], outbox);
      const seeksTwins = world.isApart && world.plan.table !== undefined;
      sendToFirst(outbox, remarksOn(register, numbers, givenFacts(world, side, params), seeksTwins));
      idBytes += register.bytes.length;
    }
    return { sum: { idBytes } };
  },
};

/** Keeps the partition's own ids and their facts. A number that no row gives is 1, and a yes or no is no. */
function keepOwn(state: State, side: Side, sent: Int32Array[], own: Partition, facts: readonly SplitFact[]): void {
  const first = side === 'set' ? own.firstSet : own.firstElement;
  const { bytes, start, columns } = placeIds(sent, { first, count: own[`${side}Count`], width: facts.length });
  const [bytesName, startName] = idArrays(side);
  state[bytesName] = bytes;
  state[startName] = start;
  facts.forEach((name, i) => {
    const fallback = isYesOrNo(name) ? 0 : 1;
    state[name] = columns[i].map((number) => (Number.isNaN(number) ? fallback : number));
  });
}

const resolve: Step = {
  reads: [],
  writes: ['items', 'account', 'weight', 'required', 'forbidden', 'demand', 'value', ...SIDES.flatMap(idArrays)],
  consumes: ['localItems', ...ofBothSides('registrar')],
  run({ partition, state, inbox, params }, world) {
    const { plan } = world;
    const nextSection = sectionsOf(inbox);
    const [sets, elements] = SIDES.map((side) => {
      const numbers = answersInOrder(state[`${side}.registrar`] as Int32Array, nextSection());
      const facts = givenFacts(world, side, params);
      keepOwn(state, side, nextSection(), owner(partition, params), facts);
      return { numbers, facts, remarks: valuesIn<Remarks>(nextSection()) };
    });
    if (partition.index === 0 && plan.table) addToAccount(state, { notes: notesOnIds(plan, sets, elements) });
    const items = state.localItems;
    const firsts = plan.layout === 'pairs' ? elements.numbers : sets.numbers;
    for (let i = 0; i < items.length; i += 2) {
      items[i] = firsts[items[i]];
      items[i + 1] = sets.numbers[items[i + 1]];
    }
    state.items = items;
    return {};
  },
};

const then =
  (step: string) =>
  (plan: LabelsPlan, { sum, max }: Record<'sum' | 'max', Params>): LabelsPlan => {
    const counts = { ...plan.counts, ...sum, ...max };
    return next({ counts }, step, counts);
  };

export const labelsProgram = programOf<LabelsPlan, Step>(
  { count, read, match: matchIds, rank: rankIds, number, resolve },
  {
    count: then('read'),
    read: then('match'),
    match: then('rank'),
    rank: then('number'),
    number: then('resolve'),
    resolve: stop,
  },
);

/** Parquet's rows have their numbers already. */
export const startLabels = ({ format }: LabelledPlan): LabelsPlan =>
  next({ counts: {} }, format === 'parquet' ? 'read' : 'count');

/** The size of an input that has so many pairs or edges, and so many ids. Repeated pairs count again. */
export function labelledSize(
  { layout }: LabelledPlan,
  { rows, set: sets, element: elements }: Params,
): Record<'pairs' | 'sets' | 'elements', number> {
  if (layout === 'pairs') return { pairs: rows, sets, elements };
  return layout === 'edges'
    ? { pairs: 2 * rows, sets, elements: rows }
    : { pairs: 2 * rows + sets, sets, elements: sets };
}
