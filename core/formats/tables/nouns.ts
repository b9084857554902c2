// The user's own words for the sets, the elements and their numbers, from a table's headers. The report speaks in them.
import type { Instance } from '../../model/instance.ts';
import type { Layout, Role } from './layout.ts';
import type { Table } from './table.ts';
import { IDS, kindOf, stemOf } from './vocabulary.ts';

const NO_NOUNS = [...IDS, 'geo', 'cover', 'covered', 'serve', 'served', 'reache'];
/** Sets of these names stand somewhere, so what they cover are places. */
const SITES = /\b(site|facility|depot|store|station|warehouse|hub|tower|hospital|clinic|shelter)s?$/;

/** Such as "store" for `Store_ID`, and "annual cost" for "Annual cost (£)". */
export function nounOf({ header, roles, headerRows }: Layout, role: Role): string | undefined {
  const words = (header.cells[roles.indexOf(role)] ?? '').replace(/(?<=\p{Ll})(?=\p{Lu})|[_-]/gu, ' ');
  const noun = words
    .toLowerCase()
    .replace(/\s*[([].*| (id|name|code|no|number)$/s, '')
    .trim();
  const isNoun = headerRows > 0 && /^[\p{L} ]{3,24}$/u.test(noun) && !NO_NOUNS.includes(stemOf(noun));
  return isNoun ? noun : undefined;
}

export function nounsOf({ layout, options }: Table, { problem }: Instance): Instance['nouns'] {
  if (problem !== 'set-cover') return {};
  const [set, element] = [nounOf(layout, 'set'), nounOf(layout, 'element')];
  const numbers = { weight: nounOf(layout, 'weight'), value: nounOf(layout, 'value') };
  // Where each row is a site and a place, a header such as "town" names the places.
  if (layout.kind === 'points' && set && kindOf(set) === 'place') return { set: 'site', element: set, ...numbers };
  const isPlaced = layout.kind === 'points' || options.within !== undefined || SITES.test(set ?? '');
  return isPlaced ? { set: set ?? 'site', element: element ?? 'place', ...numbers } : { set, element, ...numbers };
}
