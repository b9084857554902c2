// Ranges tell each other how many lines they have, so that an error or a note names a line of the whole file.
import type { Partition } from '../../engine/layout.ts';
import type { Outbox } from '../../engine/mail.ts';
import { sendToAll, valuesIn } from '../../engine/sections.ts';
import { countLines, type Piece, piecesOf } from '../input/pieces.ts';
import type { Part } from '../input/stored.ts';
import { checkCount } from '../limits.ts';
import type { ReadOptions } from '../options.ts';

export const ownPieces = (parts: readonly Part[], { index, layout }: Partition, isBounded: boolean): Piece[] =>
  piecesOf(parts, { index, count: layout.shards }, isBounded);

/** Only a range's last piece can go on in the next. Rows that are no lines, as in Parquet, need no count. */
export async function sendLineCount(pieces: readonly Piece[], options: ReadOptions, outbox: Outbox): Promise<void> {
  const last = pieces.at(-1);
  sendToAll(outbox, last ? [last.part.id, await countLines(last, options)] : []);
}

export function withLinesBefore(pieces: readonly Piece[], section: readonly Int32Array[], range: number): Piece[] {
  const earlier = valuesIn<[part?: string, lines?: number]>(section).slice(0, range);
  return pieces.map((piece) => {
    const linesBefore = earlier.reduce((sum, [part, lines = 0]) => sum + (part === piece.part.id ? lines : 0), 0);
    checkCount(linesBefore, 'lines');
    return { ...piece, linesBefore };
  });
}
