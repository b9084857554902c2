// One shard's range of a second table, or of the start's list of ids.
import { InputError, unlessOurs } from '../../../core/base/errors.ts';
import { withInput } from '../../../core/formats/input/input.ts';
import { type Piece, unsplittable, withStretch } from '../../../core/formats/input/pieces.ts';
import { isFolder, type Stored } from '../../../core/formats/input/stored.ts';
import { forEachBlock } from '../../../core/formats/input/whole-lines.ts';
import { type FindName, nameFinder } from '../../../core/formats/name-finder.ts';
import type { ReadOptions } from '../../../core/formats/options.ts';
import { isZip } from '../../../core/formats/sniff.ts';
import { splitTable } from '../../../core/formats/split-labelled/plan.ts';
import type { LocalIds, SplitFact } from '../../../core/formats/split-labelled/range.ts';
import { fillFromPieces, idsOf, type SplitTable, tableFor } from '../../../core/formats/split-labelled/table.ts';
import type { Grid } from '../../../core/formats/tables/cells/grid.ts';
import { inferListing } from '../../../core/formats/tables/infer/index.ts';
import type { Listed } from '../../../core/formats/tables/infer/listing.ts';
import { soundsLikeTotal } from '../../../core/formats/tables/infer/words.ts';
import { kindOf, openGrid } from '../../../core/formats/tables/open.ts';
import { partsGrid } from '../../../core/formats/tables/parts.ts';
import { planFor } from '../../../core/formats/tables/plan.ts';
import { ListingRows } from '../../../core/formats/tables/reader/listing.ts';
import type { RowsAccount } from '../../../core/formats/tables/reader/table.ts';
import { NameTable } from '../../../core/model/name-table.ts';
import { type Names, nameOf } from '../../../core/model/names.ts';
import { columnWith } from '../../../core/model/schema.ts';
import { parseCover } from '../../../core/result/read-files.ts';

/** Each goes to every shard. */
const MAX_WITNESSES = 10_000;

export interface SecondTable {
  readonly stored: Stored;
  readonly of: Listed;
  readonly options: ReadOptions;
}

export async function planSecond({ stored, of, options }: SecondTable, find: FindName): Promise<SplitTable> {
  const plan = async (grid: Grid): Promise<SplitTable> =>
    splitTable(stored, grid, await planFor(`${of}s`, grid, options, () => inferListing(grid, options, { of, find })));
  if (isFolder(stored)) return plan(await partsGrid(stored, options));
  return withInput(stored, { ...options, name: stored.name }, async (input) => {
    const kind = isZip(await input.head()) ? undefined : await kindOf(input);
    if (!kind || (kind === 'text' && /^\s*[[{<]/.test(await input.start())))
      throw unsplittable(
        'a file that is no table of rows',
        `write it as CSV or Parquet, with an id and a ${of} in each`,
      );
    return plan(await openGrid(input, kind, options));
  });
}

/**
 * Reading a second table asks whether the input has certain ids: some in its first rows, and any that may be a row of
 * totals. These are the shard's own among them, so that all shards' together give every answer.
 */
export async function witnessesAmong(table: SecondTable, names: Names, count: number): Promise<string[]> {
  const findOwn = nameFinder(names, count);
  const witnesses = new Set<string>();
  const find: FindName = (id) => {
    const index = findOwn(id);
    if (index >= 0) witnesses.add(id);
    return index;
  };
  await planSecond(table, find).catch(unlessOurs);
  for (const { label } of table.options.schemas?.[`${table.of}s`]?.rows ?? []) find(label);
  for (let index = 0; index < count; index++) if (soundsLikeTotal(nameOf(names, index))) find(nameOf(names, index));
  if (witnesses.size > MAX_WITNESSES) throw unsplittable('many ids that sound like totals', 'rename them');
  return [...witnesses];
}

/** The facts that the table's columns give. */
export const factsIn = ({ table }: SplitTable, of: Listed): SplitFact[] =>
  ([of, 'required', 'forbidden'] as const).filter((role) => columnWith(table, role));

export async function readEntries(
  { of, options }: SecondTable,
  plan: SplitTable,
  pieces: readonly Piece[],
  find: FindName,
): Promise<{ ids: LocalIds; account: RowsAccount }> {
  const table = tableFor(plan, options);
  const rows = new ListingRows(table, find);
  await fillFromPieces(table, rows, plan, pieces);
  return { ids: idsOf(rows.entities, factsIn(plan, of)), account: table.account() };
}

/** No id in JSON goes past the end of its line, so any whole lines of a list are a list once they have brackets. */
function idsInJson(lines: string): string[] {
  const entries = lines.replace(/^[\s[,]+|[\s\],]+$/g, '');
  try {
    return parseCover(`[${entries}]`);
  } catch (error) {
    throw error instanceof InputError ? new InputError('expected a JSON list of ids in quotes') : error;
  }
}

export async function readStartIds(pieces: readonly Piece[], isJson: boolean, options: ReadOptions): Promise<LocalIds> {
  const ids = new NameTable();
  const take = (block: Buffer): void => {
    const text = block.toString();
    for (const id of isJson ? idsInJson(text) : text.split(/\r\n?|\n/).filter((line) => line.trim())) ids.intern(id);
  };
  const encoding = isJson ? undefined : options.encoding;
  for (const piece of pieces) await withStretch(piece, { encoding }, ({ text }) => forEachBlock(text, take));
  return { names: ids.names(), count: ids.size };
}
