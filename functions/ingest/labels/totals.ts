// What each shard reports of its range of a labelled input.
import type { LabelledPlan } from '../../../core/formats/split-labelled/index.ts';
import type { Slot } from '../../run/report.ts';
import type { Size } from '../../run/sizing.ts';

/**
 * `rows` are pairs or edges. `set` and `element` count the ids that no earlier range has. The last three are 1 where the
 * range gives such a fact.
 */
const FIELDS = ['lines', 'rows', 'set', 'element', 'weight', 'demand', 'value'] as const;
export type RangeTotals = Record<(typeof FIELDS)[number], number>;

export const packRange = (totals: RangeTotals): number[] => FIELDS.map((field) => totals[field]);

export const rangeOf = ({ range = [] }: Slot): RangeTotals =>
  Object.fromEntries(FIELDS.map((field, i) => [field, range[i] ?? 0])) as RangeTotals;

export const sumOf = (slots: readonly Slot[], field: keyof RangeTotals): number =>
  slots.reduce((sum, { range = [] }) => sum + (range[FIELDS.indexOf(field)] ?? 0), 0);

function sizeOf({ layout }: LabelledPlan, rows: number, sets: number, elements: number): Size {
  if (layout === 'pairs') return { pairs: rows, sets, elements };
  return layout === 'edges'
    ? { pairs: 2 * rows, sets, elements: rows }
    : { pairs: 2 * rows + sets, sets, elements: sets };
}

/** Once the ids are ranked. Repeated pairs count again. */
export const countedSize = (plan: LabelledPlan, slots: readonly Slot[]): Size =>
  sizeOf(plan, sumOf(slots, 'rows'), sumOf(slots, 'set'), sumOf(slots, 'element'));

/** Before the file is read, nothing tells how often its ids recur. This takes five rows for a set, and two for an element. */
export const likelyLabelledSize = (plan: LabelledPlan): Size =>
  sizeOf(plan, plan.likelyRows, Math.ceil(plan.likelyRows / 5), Math.ceil(plan.likelyRows / 2));
