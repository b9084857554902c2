// Whether a row or a column of a matrix holds cells, or describes the others, as a cost or a total does. Its shape
// decides where it can. A label that overrules the shape, or that is passed over, makes the verdict a guess.
import { amountOf, isNumber, isUnitLabel, numberWith } from '../cells/amounts.ts';
import { isBlank, isMark, markOf } from '../cells/marks.ts';
import { Totals } from '../cells/numbers.ts';
import { ROLES, type Vocabulary } from '../roles.ts';
import { BUDGETS, CAPACITIES, COUNTERS, DEMANDS, type Heading, soundsLikeTotal, TIMES } from './words.ts';

const MEANINGS = {
  total: ROLES.total.words,
  summary: ROLES.total.likely,
  counter: COUNTERS,
  remark: ROLES.remark.words,
  capacity: CAPACITIES,
  budget: BUDGETS,
  demand: DEMANDS,
  value: ROLES.value.words,
  weight: [...ROLES.weight.words, ...ROLES.weight.likely],
  required: ROLES.required.words,
  forbidden: ROLES.forbidden.words,
} as const satisfies Record<string, Vocabulary>;
export type Meaning = keyof typeof MEANINGS;

const ALL = Object.keys(MEANINGS) as Meaning[];
/** These count as one word of a longer label too, as in "Annual cost". */
const AS_A_WORD: readonly Meaning[] = ['capacity', 'budget', 'demand', 'value', 'weight', 'required'];
/** Zeros and ones under any other word, such as "budget", are an element's. */
const OVER_MARKS: readonly Meaning[] = ['weight', 'required', 'forbidden'];
/** Numbers that are mostly this many times the greatest cell are of another kind. */
const OUT_OF_SCALE = 5;
const PREPOSITIONS = ['to', 'per', 'of', 'in', 'for'];

/** Whether a word that follows "cost" or its like only qualifies it, as in "Cost to open" and `cost_eur`. */
export const qualifies = (word: string): boolean => PREPOSITIONS.includes(word) || isUnitLabel(word);

/** What a label would mean, if it were no id. */
export function meaningOf(label: Heading, timesAreWeights = false): Meaning | undefined {
  const whole = ALL.find((meaning) => label.is(MEANINGS[meaning]));
  if (whole || soundsLikeTotal(label.name)) return whole ?? 'total';
  if (timesAreWeights && label.mentions(TIMES)) return 'weight';
  return AS_A_WORD.find((meaning) => label.mentions(MEANINGS[meaning]));
}

export interface Line {
  readonly label: Heading;
  readonly meaning: Meaning;
  readonly cells: readonly string[];
  /** Where it stands beside the lines whose labels mean nothing, and the totals of those. */
  readonly position: 'before' | 'among' | 'after';
  readonly others: Totals;
}

export interface Verdict {
  readonly describes: boolean;
  readonly isGuess: boolean;
}

const CELLS: Verdict = { describes: false, isGuess: false };
const DESCRIBES: Verdict = { describes: true, isGuess: false };
const guessed = (describes: boolean): Verdict => ({ describes, isGuess: true });

/** A cell as a number, before the table's style is known. */
function roughNumber(cell: string, holdsNumbers: boolean): number {
  const amount = amountOf(cell);
  if (!amount) return holdsNumbers && !markOf(cell) ? Number.NaN : Number(markOf(cell));
  const byPoint = numberWith('point', amount.digits);
  return amount.seconds ?? (Number.isNaN(byPoint) ? numberWith('comma', amount.digits) : byPoint);
}

export function totalsOf(lines: readonly (readonly string[])[], length: number, holdsNumbers: boolean): Totals {
  const totals = new Totals(length);
  for (const cells of lines) for (const [at, cell] of cells.entries()) totals.add(at, roughNumber(cell, holdsNumbers));
  return totals;
}

export const holdsAmounts = (cells: readonly string[]): boolean =>
  cells.some((cell) => (isNumber(cell) && !isMark(cell)) || cell.startsWith('='));

export const isMostlyMoney = (cells: readonly string[]): boolean =>
  2 * cells.filter((cell) => !/^[\d.]*$/.test(cell) && amountOf(cell)?.currency).length >=
  Math.max(1, cells.filter(Boolean).length);

type Statistic = (totals: Totals, at: number) => number;
export const SUM: Statistic = ({ sum }, at) => sum[at];
const GREATEST: Statistic = ({ greatest }, at) => greatest[at];

function statisticsOf(label: Heading, holdsNumbers: boolean): Statistic[] {
  if (label.is(['average', 'mean'])) return [({ sum, count }, at) => sum[at] / count[at]];
  if (label.is(['min', 'minimum', 'nearest'])) return [({ least }, at) => least[at]];
  if (label.is(['max', 'maximum'])) return [GREATEST];
  // Below marks, a total may only say whether any of them is a yes.
  if (!holdsNumbers) return label.is(['sum', 'count']) ? [SUM] : [SUM, GREATEST];
  return label.is(['count']) ? [({ count }, at) => count[at]] : [SUM];
}

/** Whether each number is that statistic of the others, as far as it is rounded. */
export function bearsOut(
  { cells, others }: Pick<Line, 'cells' | 'others'>,
  statistic: Statistic,
  holdsNumbers: boolean,
): boolean {
  return cells.every((cell, at) => {
    const stated = roughNumber(cell, holdsNumbers);
    if (Number.isNaN(stated)) return isBlank(cell);
    const decimals = /[.,](\d+)$/.exec(cell)?.[1].length ?? 0;
    const rounding = holdsNumbers ? Number(`0.5e-${decimals}`) + 0.005 * stated : 0;
    return Math.abs(stated - statistic(others, at)) <= rounding;
  });
}

/** Whether its cells are of another kind than the rest: amounts among marks, money, or far greater numbers. */
function isUnlike({ cells, others }: Line, holdsNumbers: boolean): boolean {
  if (!holdsNumbers) return holdsAmounts(cells);
  if (cells.some((cell) => cell.startsWith('=')) || isMostlyMoney(cells)) return true;
  const numbers = cells.map((cell) => roughNumber(cell, true)).filter((number) => !Number.isNaN(number));
  const greatest = others.greatest.reduce((most, each) => Math.max(most, each), 0);
  return greatest > 0 && 2 * numbers.filter((number) => number > OUT_OF_SCALE * greatest).length > numbers.length;
}

function judgeTotal(line: Line, holdsNumbers: boolean): Verdict {
  const { label, meaning, cells, others, position } = line;
  const isBorneOut = statisticsOf(label, holdsNumbers).some((statistic) => bearsOut(line, statistic, holdsNumbers));
  // A total that was not brought up to date still exceeds each of its terms.
  const exceedsAll = (): boolean => cells.every((cell, at) => roughNumber(cell, true) > others.greatest[at]);
  const isStale = meaning === 'total' && (cells.every(isBlank) || (holdsNumbers && exceedsAll()));
  // Marks bear out "Max" or "All" by chance, so those count only below or beside all the others.
  if (isBorneOut || isStale) return guessed(holdsNumbers || position === 'after' || label.is(ROLES.total.words));
  return holdsNumbers && position !== 'among' ? guessed(false) : CELLS;
}

/** Whether the cells could have this meaning at all. A tick is no weight, and a distance no yes. */
function canMean(meaning: Meaning, cells: readonly string[]): boolean {
  if (meaning === 'weight') return cells.every((cell) => isBlank(cell) || isNumber(cell));
  if (meaning === 'forbidden') return cells.every(isMark);
  // A small number under "required" says how many sets are.
  return meaning !== 'required' || cells.every((cell) => isMark(cell) || /^\d$/.test(cell));
}

function judgeCounter({ cells, position }: Line, holdsNumbers: boolean): Verdict {
  if (!holdsNumbers || position !== 'before' || !cells.every((cell) => /^\d+$/.test(cell))) return CELLS;
  const countsUp = cells.every((cell, at) => Number(cell) === Number(cells[0]) + at);
  const isSorted = cells.length > 4 && cells.every((cell, at) => at === 0 || Number(cell) >= Number(cells[at - 1]));
  return guessed(countsUp || isSorted);
}

/** `holdsNumbers` says whether the matrix's cells are numbers, and not marks. */
export function judgeLine(line: Line, holdsNumbers: boolean): Verdict {
  const { label, meaning, cells, position } = line;
  if (isUnlike(line, holdsNumbers)) return DESCRIBES;
  if (meaning === 'total' || meaning === 'summary') return judgeTotal(line, holdsNumbers);
  if (meaning === 'counter') return judgeCounter(line, holdsNumbers);
  if (!canMean(meaning, cells)) return CELLS;
  if (meaning === 'remark') return cells.every(isBlank) ? guessed(true) : CELLS;
  const names = [...MEANINGS[meaning], ...(meaning === 'weight' && holdsNumbers ? TIMES : [])];
  if (!holdsNumbers) {
    const mayDescribe =
      label.is(['demand']) ||
      (OVER_MARKS.includes(meaning) && label.is(meaning === 'weight' ? ROLES.weight.words : names));
    return mayDescribe ? guessed(position !== 'among') : CELLS;
  }
  // "Annual cost" is a cost, and "Price Street" is a street.
  const after = label.nouns[label.nouns.findIndex((word) => names.includes(word)) + 1];
  const isHead = label.is(names) || after === undefined || qualifies(after);
  return guessed(position === 'before' || (position === 'after' && isHead));
}

/** Where the line at `index` stands beside the plain lines, whose indexes ascend. */
export function positionOf(index: number, plain: readonly number[]): Line['position'] {
  if (plain.length === 0 || index < plain[0]) return 'before';
  return index > plain[plain.length - 1] ? 'after' : 'among';
}
