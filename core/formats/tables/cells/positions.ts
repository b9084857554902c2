// Angles and points, as cells spell them.
import { DECIMAL } from '../../weight-list.ts';
import { numberWith, plainDigits } from './amounts.ts';

const ANGLE =
  /^([NSEW])?\s*([-+]?[\d.,]+)\s*(?:°\s*(?:([\d.,]+)\s*['′’]\s*(?:([\d.,]+)\s*(?:["″”]|'')\s*)?)?)?([NSEW])?$/i;

/** Well-known text, with x before y. */
export const POINT = /^point\s*z?\s*\(\s*(\S+)\s+([^\s)]+)[^)]*\)$/i;

/** A latitude and a longitude, as maps on the web copy them. In square brackets the order is GeoJSON's, and not this. */
export const POSITION = /^\(?\s*(-?\d+\.\d+)\s*[,;]\s*(-?\d+\.\d+)\s*\)?$/;

/** Degrees, from `52.2`, `52,2`, `52.2° N` or `52°12'00"N`; or NaN. No angle has thousands, so a comma is decimal. */
export function degreesOf(cell: string, hemispheres: 'NS' | 'EW'): number {
  if (DECIMAL.test(cell)) return Number(cell);
  const [, before, ...rest] = ANGLE.exec(plainDigits(cell).replace('′′', '″')) ?? [];
  const [degrees, minutes, seconds] = rest
    .slice(0, 3)
    .map((part) => numberWith('point', (part ?? '0').replace(',', '.')));
  const side = (before ?? rest[3] ?? hemispheres[0]).toUpperCase();
  const sign = (side === hemispheres[1]) !== (rest[0] ?? '').startsWith('-') ? -1 : 1;
  return hemispheres.includes(side) ? sign * (Math.abs(degrees) + minutes / 60 + seconds / 3600) : Number.NaN;
}
