// Cells that list several ids: "F1 F2", "school; clinic", "['a', 'b']", "c(1, 2)", "[(0, 1), (0, 2)]".
import { isBlank } from './marks.ts';
import { ITEM_MARK } from './records.ts';

/** Python's and JSON's brackets, perhaps in a call such as `frozenset({…})`, and R's `c(…)` and `list(…)`. */
const BRACKETED = /^(?:\[(.*)\]|\{(.*)\}|(?:frozenset|set|array)\([[{](.*)[\]}]\)|(?:c|list)?\((.*)\))$/s;
/** Several ids such as `(0, 1)` side by side, with no brackets around them all. */
const TUPLES = /^\([^()]*\)[\s;|,]+\(/;
const EMPTY_LIST = /^(set\(\)|(character|integer|numeric)\(0\))$/;
/** An item in a list with brackets: it keeps the separators that stand in its own quotes or brackets. */
const ENCLOSED = /'[^']*'(?!\w)|"[^"]*"|\([^()]*\)|\[[^[\]]*\]/y;

export const isBracketed = (cell: string): boolean => BRACKETED.test(cell) || EMPTY_LIST.test(cell);
export const listsTuples = (cell: string): boolean => TUPLES.test(cell);

/** The cell without the brackets around a list. */
export const unbracketed = (cell: string): string =>
  BRACKETED.exec(cell)?.findLast((part) => part !== undefined) ?? cell;

const unquoted = (id: string): string => (/^(['"]).*\1$/s.test(id) ? id.slice(1, -1) : id);

function splitAroundEnclosed(text: string, separator: string): string[] {
  const parts = [''];
  for (let at = 0; at < text.length; ) {
    ENCLOSED.lastIndex = at;
    const isAtStart = parts[parts.length - 1].trim() === '';
    const piece = (isAtStart ? ENCLOSED.exec(text)?.[0] : undefined) ?? text[at];
    const separates = piece === separator || piece === '\n' || (separator === ' ' && piece.trim() === '');
    if (separates) parts.push('');
    else parts[parts.length - 1] += piece;
    at += piece.length;
  }
  return parts;
}

/** A line break always separates, and a space stands for any white space. */
export function splitList(cell: string, separator: string): string[] {
  if (separator === ITEM_MARK) return cell.split(ITEM_MARK).filter(Boolean);
  if (isBlank(cell) || EMPTY_LIST.test(cell)) return [];
  // Where commas do not separate the ids, `(0, 1)` is one of them.
  const holdsTuples = listsTuples(cell) || (separator !== ',' && /^\([^()]*,[^()]*\)$/.test(cell));
  const inner = holdsTuples ? cell : unbracketed(cell);
  const parts =
    holdsTuples || (inner !== cell && /['"([]/.test(inner))
      ? splitAroundEnclosed(inner, separator)
      : inner.replace(/[\r\n]+/g, separator).split(separator === ' ' ? /\s+/ : separator);
  return parts.map((part) => unquoted(part.trim())).filter(Boolean);
}
