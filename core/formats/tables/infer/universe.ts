// A set that holds every element, under a name such as "Universe", may only say what is to be covered.
import { option, phrase } from '../../../base/phrase.ts';
import { quote } from '../../faults.ts';
import { splitList } from '../cells/lists.ts';
import { markOf } from '../cells/marks.ts';
import type { TextRow } from '../cells/row.ts';
import type { Draft } from './draft.ts';

const UNIVERSE = /^(univers(e|al|um)( ?set)?|ground ?set|all elements)$/i;
/** A textbook's names, which only count beside a list. */
const SHORT_UNIVERSE = /^(u|x|all|elements)$/i;

/** The elements that a row of pairs, of lists or of a matrix names. */
function elementsIn(draft: Draft, row: TextRow): string[] {
  const column = draft.of('element');
  if (!column) return [...draft.members].flatMap((each) => (markOf(each.cellIn(row)) ? [each.name] : []));
  const { separator, isRagged } = draft.claimOf(column) ?? {};
  const cells = row.cells.slice(column.index, isRagged ? undefined : column.index + 1);
  return cells.flatMap((cell) => splitList(cell, separator || '\n'));
}

export function noteUniverse(draft: Draft): void {
  const sets = draft.of('set');
  if (!sets || draft.comparesNumbers) return;
  const hasLists = draft.claims.some(({ separator, isRagged }) => separator || isRagged);
  const mayBeUniverse = (id: string): boolean => UNIVERSE.test(id) || (hasLists && SHORT_UNIVERSE.test(id));
  const id = [...sets.distinct].find(mayBeUniverse);
  if (id === undefined || draft.options.forbidden?.includes(id)) return;
  const ownRows = sets.rows.filter((row) => sets.cellIn(row) === id);
  const own = new Set(ownRows.flatMap((row) => elementsIn(draft, row)));
  if (!sets.rows.every((row) => elementsIn(draft, row).every((element) => own.has(element)))) return;
  const [{ line }] = ownRows;
  const remedy = phrase`${option('forbidden', quote(id))} if it only lists them`;
  draft.guess(
    'universe',
    phrase`The row ${quote(id)} on line ${line} holds every element, and is taken for a set; ${remedy}.`,
    line,
  );
}
