// Coordinates beside a table's ids, where its pairs come from distances or from its rows, and not from the coordinates.
import type { Layout } from '../../../model/schema.ts';
import { COORDINATES, fitsLayout } from '../roles.ts';
import type { Draft } from './draft.ts';
import { findCoordinates } from './points.ts';
import type { Column } from './profile.ts';

/** Whether the column is the same in all the rows of one of `own`, and that cannot be said of `other` as well. */
const describes = (column: Column, own: Column, other: Column): boolean =>
  !column.variationWithin(own) && (column.variationWithin(other) !== undefined || (own.repeats && !other.repeats));

/**
 * They are read only where they are of use: for the map of a table of distances, and for the option `apart`. `rowsAre`
 * says what each row of a second table is.
 */
export function claimCoordinatesBeside(draft: Draft, layout: Layout, rowsAre?: 'set' | 'element'): void {
  const { within, apart } = draft.options;
  if (
    (within ?? apart) === undefined ||
    !fitsLayout('x', layout) ||
    draft.claims.some(({ role }) => COORDINATES.includes(role))
  )
    return;
  const ids = draft.pairIds();
  for (const [side, of] of (['set', 'element'] as const).entries()) {
    if (!ids && !draft.of(of) && of !== rowsAre) continue;
    const among = draft.free().filter((column) => !ids || describes(column, ids[side], ids[1 - side]));
    const coordinates = findCoordinates(draft, among) ?? [];
    for (const [column, role] of coordinates.length === 2 ? coordinates : []) draft.claim(column, role, 'word', { of });
  }
}
