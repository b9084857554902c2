// Rows of from, to and a distance. Either the first column holds sites and the second places, or both hold the towns
// of one network, each of which is a site and a place. Only all the rows together can tell.
import { IntList, lowerBound } from '../../../base/arrays.ts';
import { guess } from '../../../base/notes.ts';
import { option, type Phrase, phrase } from '../../../base/phrase.ts';
import { groupPairs, normalizeRows, type Rows } from '../../../base/rows.ts';
import { checkCount } from '../../limits.ts';
import type { Row } from '../cells/row.ts';
import { quoteColumn } from '../faults.ts';
import { RowsWithEnds } from './edges.ts';
import type { Entities } from './entities.ts';

/** For each id of `from`, its index in `to`, or -1. */
export const counterparts = (from: Entities, to: Entities): Int32Array =>
  new Int32Array(from.size).map((_, index) => to.ids.find(from.idOf(index)));

function holds({ start, items }: Rows, row: number, item: number): boolean {
  const at = lowerBound(items, item, start[row], start[row + 1]);
  return at < start[row + 1] && items[at] === item;
}

export class TripRows extends RowsWithEnds {
  /** The ends of every row, near or not. */
  private readonly froms = new IntList();
  private readonly tos = new IntList();
  /** The table's pairs whose rows are near, and not said to be one way. */
  private readonly reversible = new IntList();
  /** Whether some id lies at a distance from itself: then site 1 and place 1 are not the same. */
  private numbersApart = false;

  finish(): void {
    const { table } = this;
    const { sets, elements, schema } = table;
    this.reach?.finish();
    const own = this.numbersApart ? new Int32Array(0) : counterparts(sets, elements);
    const shared = own.filter((element) => element >= 0).length;
    // Three towns with each pair listed once would pass for complete.
    const isComplete = this.froms.length >= sets.size * elements.size - shared && this.froms.length > 3;
    const isNetwork = schema.isNetwork ?? (shared > 0 && !isComplete && table.options.problem === undefined);
    if (schema.isNetwork === undefined) table.notes.add(guess('trips', this.reading(isNetwork)));
    table.schema = { ...schema, isNetwork };
    if (isNetwork) this.joinAsNetwork();
    else for (const [set, element] of own.entries()) if (element >= 0) table.add(element, set);
  }

  protected takeEnds(row: Row, set: number, counts: boolean): void {
    const { table } = this;
    const { index } = this.target;
    table.sets.describe(set, row);
    const element = table.elements.describe(table.elements.addCell(row, index), row);
    const isToItself = table.sets.ids.equals(set, row.view, row.from[index], row.to[index]);
    this.numbersApart ||= isToItself && (this.reach?.distance ?? 0) > 0;
    checkCount(this.froms.length + 1, 'rows');
    this.froms.push(set);
    this.tos.push(element);
    if (!counts) return;
    table.add(element, set, this.reach?.converted);
    if (!this.isDirected(row)) this.reversible.push(table.items.length / 2 - 1);
  }

  private reading(isNetwork: boolean): Phrase {
    const [from, to] = [this.source, this.target].map(quoteColumn);
    const naming = (sites: string, places: string): Phrase =>
      phrase`${option('setColumn', sites)} ${option('elementColumn', places)}`;
    if (!isNetwork) {
      const taken = `The ids under ${from} are taken for the sites, and those under ${to} for the places`;
      return phrase`${taken}; ${naming(from, to)} confirms that, and ${naming(to, from)} turns it round.`;
    }
    const ways = this.table.options.directed
      ? ''
      : phrase`, and a distance holds both ways unless the way back is listed or ${option('directed')} is given`;
    const taken = phrase`Every id under ${from} and ${to} is taken for a site and a place${ways}`;
    return phrase`${taken}. Distances are not added up along paths. With ${naming(from, to)}, only the first are sites.`;
  }

  private joinAsNetwork(): void {
    const { table, froms, tos } = this;
    const { sets, elements } = table;
    sets.addAll(elements.ids.names(), elements.size);
    const elementOf = elements.addAll(sets.ids.names(), sets.size);
    const setOf = counterparts(elements, sets);
    const stated = normalizeRows(groupPairs(froms.view(), tos.view(), sets.size));
    for (const [set, element] of elementOf.entries()) table.add(element, set);
    for (const pair of this.reversible.view()) {
      const [set, element] = [setOf[table.items.data[2 * pair]], elementOf[table.items.data[2 * pair + 1]]];
      if (!holds(stated, set, element)) table.add(element, set, table.distances?.data[pair]);
    }
  }
}
