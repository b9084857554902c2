// The ways in which a cell says yes, no or nothing.

const YES_WORD = /^(y|yes|true|t|ja|wahr|oui|vrai|s[ií]|verdadero|covered)$/i;
const NO_WORD = /^(n|no|false|f|nein|falsch|non|faux|falso|uncovered|not covered)$/i;
/** In the font Wingdings, ü is a tick and û a cross. */
const TICK = /^(x|[ü✓✔✅☑√●•■*+])\ufe0f?$/iu;
const CROSS = /^[û✗✘❌✖☐○]\ufe0f?$/u;
const DASH = /^([-–—−]{1,3}|\.)$/;
const NO_NUMBER = /^(#?n\/?a|nan|null|none|<na>|\+?inf(inity)?|∞)$/i;

const isOne = (cell: string): boolean => cell === '1' || /^1[.,]0*(e\+00)?$/.test(cell);
const isZero = (cell: string): boolean => cell === '0' || /^0[.,]0*(e\+00)?$/.test(cell);

export const isDigitMark = (cell: string): boolean => isOne(cell) || isZero(cell);
export const isWordMark = (cell: string): boolean => YES_WORD.test(cell) || NO_WORD.test(cell);
export const isBlank = (cell: string): boolean => cell === '' || DASH.test(cell);
/** What stands where there is no distance. */
export const isMissing = (cell: string): boolean => isBlank(cell) || NO_NUMBER.test(cell);

/** Whether the cell says yes; undefined if it says neither yes nor no. A blank says no. */
export function markOf(cell: string): boolean | undefined {
  if (cell === '0' || cell === '') return false;
  if (isOne(cell) || TICK.test(cell) || YES_WORD.test(cell)) return true;
  return isZero(cell) || NO_WORD.test(cell) || DASH.test(cell) || CROSS.test(cell) ? false : undefined;
}

export const isMark = (cell: string): boolean => markOf(cell) !== undefined;
