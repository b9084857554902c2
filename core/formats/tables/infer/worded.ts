// Columns beside the ids and the weights whose headers give them a role: values, demands, constraints and filters.
import { option, phrase } from '../../../base/phrase.ts';
import type { Layout } from '../../../model/schema.ts';
import { amountOf, numberWith } from '../cells/amounts.ts';
import { usesValues } from '../reader/table.ts';
import { adviceFor, fitsLayout, ROLES, type Vocabulary } from '../roles.ts';
import type { Draft } from './draft.ts';
import type { Column } from './profile.ts';
import { BUDGETS, CAPACITIES, DEMANDS, type Heading, NEGATIONS } from './words.ts';

/** No place asks for more sites than this, so a larger "demand" is an amount, such as a population. */
const MOST_DEMAND = 9;

/** Planners write "demand" for a population, and modellers for how many sets an element needs. */
export function demandIsAmount({ options }: Draft, heading: Heading, cells: readonly string[]): boolean {
  const numbers = cells.map((cell) => numberWith('point', amountOf(cell)?.digits ?? '1'));
  const isLarge = numbers.some((number) => !Number.isInteger(number) || number > MOST_DEMAND);
  const mayBeLarge = (options.repeat ?? options.mostColumn ?? options.amountColumn) !== undefined;
  return heading.mentions(['demand']) && (usesValues(options) || (isLarge && !mayBeLarge));
}

/** Whether the header and the cells say that a yes makes the row count. */
export function isFilter(column: Column): boolean {
  if (column.mentions(NEGATIONS)) return false;
  if (column.is(['hit', 'hitcount']) && column.holdsNumbers) return true;
  if (!column.holdsMarks) return false;
  const saysSo = column.values.every((cell) => /covered$/i.test(cell));
  return saysSo || column.mentions(ROLES.filter.words) || column.is(ROLES.filter.likely);
}

/** Values count only with a share to cover, a budget, a capacity or a distance to minimise. */
function claimValue(draft: Draft, layout: Layout, column: Column): void {
  const { options } = draft;
  if (!fitsLayout('value', layout) || layout === 'values') return;
  const earlier = draft.of('value');
  if (!usesValues(options)) draft.claim(column, earlier ? 'unused' : 'value', 'word');
  else if ((options.valueColumn ?? options.values) === undefined) {
    if (earlier) draft.onlyOne([earlier, column], 'value');
    const reading = `The numbers under ${column.quoted} are taken for what each element is worth`;
    draft.guessRole(column, 'value', 'word', reading, 'makes each worth 1');
  }
}

function claimDemand(draft: Draft, layout: Layout, column: Column): void {
  const { options } = draft;
  const subject = `The numbers under ${column.quoted} are taken for`;
  const mayBeDemands =
    fitsLayout('demand', layout) &&
    (options.demandColumn ?? options.demand ?? options.target ?? draft.of('demand')) === undefined;
  if (!demandIsAmount(draft, column, column.values)) {
    if (!mayBeDemands) return;
    if (column.values.every((cell) => cell === '1')) draft.claim(column, 'demand', 'word');
    else draft.guessRole(column, 'demand', 'word', `${subject} how many sets each element needs`, 'makes that one');
  } else if (usesValues(options)) claimValue(draft, layout, column);
  else if (mayBeDemands) {
    const advice = adviceFor(column.quoted, ['demand']);
    draft.guess(
      'amounts',
      phrase`${subject} amounts, such as people, so each element is covered once; give ${advice}.`,
    );
    claimValue(draft, layout, column);
  }
}

function claimConstraint(draft: Draft, layout: Layout, column: Column, role: 'required' | 'forbidden'): void {
  if (fitsLayout(role, layout)) draft.claim(column, role, 'word');
  else if (column.type !== 'empty') {
    const subject = layout === 'edges' ? 'an edge' : 'an element';
    const limiting = option(column.type === 'digits' ? 'demandColumn' : 'filterColumn', column.quoted);
    const remedy =
      role === 'required' && fitsLayout('demand', layout) && fitsLayout('filter', layout)
        ? phrase`${limiting} if only those with a yes need a cover`
        : phrase`give the ids with ${option(role)}, and add ${option('ignoreColumns', column.quoted)}`;
    throw draft.fault(column, phrase`${role} sets, but each row is ${subject}: ${remedy}`);
  }
}

/** Over numbers, one word of the header is enough, as in "Annual capacity". Over text, none is. */
const says = (column: Column, names: Vocabulary): boolean =>
  column.type === 'numbers' ? column.mentions(names) : column.type !== 'text' && column.is(names);

/** Capacities and budgets would change the answer, and so are neither guessed nor passed over. */
function refuseLimits(draft: Draft, layout: Layout, column: Column): void {
  const ignoring = option('ignoreColumns', column.quoted);
  if (says(column, CAPACITIES)) {
    const advice = adviceFor(
      column.quoted,
      fitsLayout('capacity', layout) && !draft.of('capacity') ? ['capacity'] : [],
    );
    throw draft.fault(column, phrase`to be told whether these capacities hold: give ${advice}`);
  }
  if (!says(column, BUDGETS) || draft.options.budget !== undefined) return;
  const remedy = phrase`give the total with ${option('budget', 'B')}, or if it does not matter, add ${ignoring}`;
  throw draft.fault(column, phrase`no budget in a column: ${remedy}`);
}

function saysValue({ options }: Draft, layout: Layout, column: Column): boolean {
  const rowsAreElements = layout === 'element-matrix' || layout === 'places';
  if (rowsAreElements && column.is(['value', 'weight'])) return true;
  return says(column, ROLES.value.words) || (usesValues(options) && column.is(['value']));
}

/** A target is a share of amounts, so it asks for them. */
const saysAmount = (draft: Draft, layout: Layout, column: Column): boolean =>
  draft.options.target !== undefined &&
  fitsLayout('amount', layout) &&
  !draft.of('amount') &&
  says(column, ROLES.amount.words);

/** Gives the column the role that its header names, where the layout has that role and no option has taken it. */
export function claimByWord(draft: Draft, layout: Layout, column: Column): void {
  if (column.type !== 'empty') refuseLimits(draft, layout, column);
  const isOfNumbers = column.type === 'numbers';
  const constraint = (['required', 'forbidden'] as const).find((role) => column.is(ROLES[role].words));
  if (says(column, DEMANDS) || (isOfNumbers && says(column, ROLES.required.words))) claimDemand(draft, layout, column);
  else if (isOfNumbers && saysAmount(draft, layout, column))
    draft.guessRole(
      column,
      'amount',
      'word',
      `The numbers under ${column.quoted} are taken for the amounts`,
      'makes each 1',
    );
  else if (isOfNumbers && saysValue(draft, layout, column)) claimValue(draft, layout, column);
  else if (constraint && !isOfNumbers) claimConstraint(draft, layout, column, constraint);
  else if (draft.pairIds() && isFilter(column)) draft.claim(column, 'filter', 'word');
}
