// A number in a cell, as text. Its format matters only where it changes the meaning: dates, times and padded codes.

/** A number is the count of digits that zeros fill, as in the postal code 02134. */
export type Display = 'plain' | 'date' | 'time' | number;

const DAY = 86_400;
/** The serial number of 1 January 1970, in each of the two calendars. */
const UNIX_EPOCH = { 1900: 25_569, 1904: 24_107 };
const LAST_DATE = 2_957_003;

/** `code` is absent for the formats that are built in. */
export function displayOf(id: number, code?: string): Display {
  if (code === undefined) {
    if ((id >= 14 && id <= 17) || id === 22) return 'date';
    return (id >= 18 && id <= 21) || (id >= 45 && id <= 47) ? 'time' : 'plain';
  }
  if (/^0{2,20}$/.test(code)) return code.length;
  const letters = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '');
  if (/[dy]/i.test(letters)) return 'date';
  return /[hs]/i.test(letters) ? 'time' : 'plain';
}

function clockOf(days: number): string {
  const milliseconds = Math.round(days * DAY * 1000);
  const minutes = Math.floor(milliseconds / 60_000);
  const seconds = (milliseconds % 60_000) / 1000;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${seconds < 10 ? '0' : ''}${seconds}`;
}

function dateOf(serial: number, isFrom1904: boolean): string {
  const seconds = Math.round((serial - UNIX_EPOCH[isFrom1904 ? 1904 : 1900]) * DAY);
  return new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' ').replace(' 00:00:00', '');
}

/** `stored` is the cell's value as the file spells it. */
export function numberText(stored: string, display: Display, isFrom1904: boolean): string {
  if (display === 'plain' && /^\d+$/.test(stored)) return stored;
  const number = Number(stored);
  if (!Number.isFinite(number)) return stored;
  if (display === 'time' && number >= 0) return clockOf(number);
  if (display === 'date' && number >= 0 && number <= LAST_DATE) return dateOf(number, isFrom1904);
  if (typeof display === 'number' && /^\d+$/.test(stored)) return stored.padStart(display, '0');
  // A spreadsheet shows 15 digits, so that 0.1 + 0.2 is 0.3.
  return String(Number.isInteger(number) ? number : Number(number.toPrecision(15)));
}
