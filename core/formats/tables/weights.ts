// The table of (id, weight) rows that `--weights` names.

import { sharedFloats } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { Instance } from '../../model/instance.ts';
import { nameOf } from '../../model/names.ts';
import { inFile, mismatch, quote } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import { decodeText, withBytes } from '../input/open.ts';
import { type FindName, nameFinder } from '../name-finder.ts';
import type { ReadOptions, Source } from '../options.ts';
import { findColumn, findWeightColumn, ID_NAMES, namedColumn, SET_NAMES } from './columns.ts';
import { checkWidth, forEachRow, type Opening, openingsOf } from './rows.ts';
import { WeighedSets } from './weighed-sets.ts';
import { isWeightCell, WeightCells } from './weight-cells.ts';

interface WeightTable {
  readonly opening: Opening;
  readonly hasHeader: boolean;
  readonly id: number;
  readonly weight: number;
}

function byHeader(opening: Opening, { weightColumn, setColumn }: ReadOptions): WeightTable | undefined {
  const { cells } = opening;
  const named = weightColumn === undefined ? -1 : namedColumn(cells, weightColumn);
  const weight = named >= 0 ? named : findWeightColumn(opening, []);
  const choices = [
    setColumn === undefined ? -1 : namedColumn(cells, setColumn),
    findColumn(cells, [...SET_NAMES, ...ID_NAMES]),
    cells.findIndex((cell, i) => cell !== '' && i !== weight),
  ];
  const id = choices.find((column) => column >= 0);
  const [next] = opening.preview();
  const isSound = weight >= 0 && !cells.some(isWeightCell) && (next === undefined || next.length > Math.max(weight, 1));
  return isSound && id !== undefined ? { opening, hasHeader: true, id, weight } : undefined;
}

/** Two columns under a header that we do not know, or under none. */
function byPosition(opening: Opening, findSet: FindName): WeightTable | undefined {
  const filled = opening.cells.flatMap((cell, i) => (cell ? [i] : []));
  if (filled.length !== 2) return undefined;
  const [id, weight] = filled;
  if (findSet(opening.cells[id]) >= 0) return { opening, hasHeader: false, id, weight };
  const hasHeader = !isWeightCell(opening.cells[weight]);
  const isSound = !hasHeader || isWeightCell(opening.preview()[0]?.[weight] ?? '');
  return isSound ? { opening, hasHeader, id, weight } : undefined;
}

async function findTable(text: Lookahead, findSet: FindName, options: ReadOptions): Promise<WeightTable> {
  // Commas come late, for in "A;0,5" the comma is no delimiter.
  const rank = ({ delimiter }: Opening): number => ', '.indexOf(delimiter);
  const openings = [...(await openingsOf(text))].sort((one, other) => one.line - other.line || rank(one) - rank(other));
  for (const opening of openings) {
    const table = byHeader(opening, options) ?? byPosition(opening, findSet);
    if (table) return table;
  }
  const [first] = openings;
  const found = first ? quote(first.cells.join(first.delimiter)) : 'no table';
  throw mismatch(
    found,
    'rows of an id and a weight: name the column of weights with --weight-column',
    first?.line ?? 1,
  );
}

async function readWeights(text: Lookahead, instance: Instance, options: ReadOptions): Promise<Float64Array> {
  const findSet = nameFinder(instance.setNames, instance.setCount);
  const { opening, hasHeader, id, weight } = await findTable(text, findSet, options);
  const listed = new WeighedSets(new WeightCells(opening.delimiter, options.decimal));
  await forEachRow(text, opening, (cells, line) => {
    if (hasHeader && line === opening.line) return;
    checkWidth(cells, opening, line);
    if (!cells[id] || !cells[weight]) throw mismatch(quote(cells.join(opening.delimiter)), 'an id and a weight', line);
    listed.add(cells[id], cells[weight], line);
  });

  const ids = listed.ids.names();
  const weights = sharedFloats(instance.setCount);
  weights.set(instance.weight);
  const strangers: number[] = [];
  listed.finish(false).forEach((value, row) => {
    const set = findSet(nameOf(ids, row));
    if (set < 0) strangers.push(row);
    else weights[set] = value;
  });
  // Spare rows, such as isolated vertices, do no harm; but beside a set that has no row, one may be a misspelling.
  if (strangers.length === 0 || listed.ids.size - strangers.length === instance.setCount) return weights;
  const reason = `found ${quote(nameOf(ids, strangers[0]))}, expected the id of a set: the instance has none of that name`;
  throw new InputError(reason, { line: listed.lineOf(strangers[0]) });
}

/** The instance with the weights that `source` lists. Sets that it leaves out keep theirs. */
export async function applyWeights(instance: Instance, source: Source, options: ReadOptions): Promise<Instance> {
  const weight = await inFile(typeof source === 'string' ? source : 'the weights', () =>
    withBytes(source, options.maxBytes, async (bytes) =>
      readWeights(await decodeText(bytes, options.encoding), instance, options),
    ),
  );
  return instance.system ? { ...instance, weight, system: { ...instance.system, weight } } : { ...instance, weight };
}
