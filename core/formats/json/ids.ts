import { IntList } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { NameTable } from '../../model/name-table.ts';
import { COUNTED_FROM_ONE, type Names, nameOf } from '../../model/names.ts';
import { readId } from './values.ts';

/** The ids of a list of records. While each is its own position, none is stored. */
export class RecordIds {
  private table?: NameTable;
  count = 0;

  add(value: unknown): void {
    const position = ++this.count;
    if (!this.table && (value === undefined || value === position)) return;
    const id = value === undefined ? String(position) : readId(value, 'id');
    if (!this.table) {
      if (id === String(position)) return;
      this.table = new NameTable();
      for (let earlier = 1; earlier < position; earlier++) this.table.intern(String(earlier));
    }
    if (this.table.intern(id) === position - 1) return;
    const note = value === undefined ? ' (a missing id is the position in the list)' : '';
    throw new InputError(`found this id twice, expected each id once${note}`);
  }

  /** The index of the record with this id, or -1. */
  find(id: string): number {
    if (this.table) return this.table.find(id);
    return /^[1-9]\d*$/.test(id) && Number(id) <= this.count ? Number(id) - 1 : -1;
  }

  names(): Names {
    return this.table?.names() ?? COUNTED_FROM_ONE;
  }
}

export interface IdFinder {
  find(id: string): number;
}

/** For each id of the table, its index in `target`, or -1. */
export function translate(table: NameTable, target: IdFinder): Int32Array {
  const names = table.names();
  return new Int32Array(table.size).map((_, index) => target.find(nameOf(names, index)));
}

/** A list of ids, such as `universe`, with the line on which each first appears. */
export class IdList {
  readonly table = new NameTable();
  readonly lines = new IntList();

  add(value: unknown, line = 0): void {
    if (this.table.intern(readId(value)) === this.lines.length) this.lines.push(line);
  }
}

/** Names each edge by its two ends, as `u-v`. */
export function edgeNames(vertices: NameTable, ends: Int32Array): Names {
  const { bytes: source, start: sourceStart } = vertices.names() as Extract<Names, { kind: 'text' }>;
  const edgeCount = ends.length / 2;
  const size = ends.reduce((sum, vertex) => sum + sourceStart[vertex + 1] - sourceStart[vertex], edgeCount);
  if (size >= 2 ** 31) return COUNTED_FROM_ONE;
  const bytes = Buffer.alloc(size, '-');
  const start = new Int32Array(edgeCount + 1);
  let filled = 0;
  for (let end = 0; end < ends.length; end++) {
    for (let i = sourceStart[ends[end]]; i < sourceStart[ends[end] + 1]; i++) bytes[filled++] = source[i];
    if (end % 2 === 0) filled++;
    else start[(end + 1) / 2] = filled;
  }
  return { kind: 'text', bytes, start };
}
