import type { Lookahead } from '../input/chunks.ts';

/** A workbook is a zip archive. */
export const isZip = async (bytes: Lookahead): Promise<boolean> => (await bytes.peek(4)).toString('hex') === '504b0304';
