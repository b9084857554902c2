import { IntList, sharedFloats } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { type Phrase, phrase } from '../../base/phrase.ts';
import { nameOf } from '../../model/names.ts';
import { RecordIds } from './ids.ts';
import { meantKey, quoteKeys, wrongKey } from './keys.ts';
import { readCount, readSize } from './rules.ts';
import type { SkippedKeys } from './skipped.ts';
import {
  describe,
  type Fields,
  isRecord,
  readCoordinate,
  readId,
  readWeight,
  readYesOrNo,
  SpelledNumber,
  within,
} from './values.ts';

export type NumberField = 'weight' | 'at' | 'start' | 'end' | 'priority';

/** What one kind of record looks like. */
export interface Layout {
  /** Its name in errors: "set A". */
  readonly noun: string;
  readonly numbers: readonly NumberField[];
  /** Keys besides `id` and the numbers, and what to do with them. */
  readonly others?: readonly string[];
  /** More keys for `readOthers`, which few records have, so that no unknown key is taken for a slip of one. */
  readonly extras?: readonly string[];
  readonly readOthers?: (record: Fields) => void;
  /** Turns the short form of a record, such as `[start, end]`, into the full one. */
  readonly expand: (value: unknown) => Fields;
  /** Set where records come with attributes of every kind, and must have an id, which this reads. */
  readonly readNodeId?: (id: unknown, key: string) => string;
}

/** One numeric field of every record; NaN where it is missing. */
class Column {
  values = new Float64Array(0);

  set(index: number, value: number): void {
    if (index >= this.values.length) this.values = this.padded(new Float64Array(2 * index + 16));
    this.values[index] = value;
  }

  padded<Values extends Float64Array>(target: Values): Values {
    target.fill(Number.NaN, this.values.length).set(this.values.subarray(0, target.length));
    return target;
  }
}

/** A list of records, kept in columns. Which fields they need is asked later, as `problem` may be the last key. */
export class Records {
  readonly ids = new RecordIds();
  /** The records that say true under these keys. */
  readonly marked = { required: new IntList(), forbidden: new IntList() };
  private readonly limits = { most: new Column(), capacity: new Column() };
  /** The first record that has any of these four keys; or -1. */
  firstMarked = -1;
  private readonly skipped: SkippedKeys;
  private readonly layout: Layout;
  private readonly keys: readonly string[];
  private readonly columns: readonly Column[];
  private readonly lines = new IntList();
  /** The first record with no weight but with a number under a key that is not ours. */
  private unweighed?: { readonly index: number; readonly key: string };

  constructor(skipped: SkippedKeys, layout: Layout) {
    this.skipped = skipped;
    this.layout = layout;
    this.keys = ['id', ...layout.numbers, ...(layout.others ?? [])];
    this.columns = layout.numbers.map(() => new Column());
  }

  get count(): number {
    return this.lines.length;
  }

  add(value: unknown, line = 0): void {
    const { layout, keys, columns, count } = this;
    let record: Fields = {};
    try {
      record = isRecord(value) ? value : layout.expand(value);
      for (const key in record) if (!keys.includes(key)) this.addOther(record, key);
      this.ids.add(layout.readNodeId ? layout.readNodeId(record.id, 'id') : record.id);
      for (let i = 0; i < columns.length; i++) {
        const field = layout.numbers[i];
        const given = record[field];
        if (given !== undefined)
          columns[i].set(count, (field === 'weight' ? readWeight : readCoordinate)(given, field));
      }
      layout.readOthers?.(record);
    } catch (error) {
      const isNamed = typeof record.id === 'string' || record.id instanceof SpelledNumber || Number.isFinite(record.id);
      throw within(`${layout.noun} ${isNamed ? readId(record.id) : count + 1}`, error);
    }
    this.lines.push(line);
  }

  lineOf(index: number): number | undefined {
    return this.lines.data[index] || undefined;
  }

  readonly refuse = (index: number, reason: Phrase): never => {
    const line = this.lineOf(index);
    throw new InputError(phrase`${this.layout.noun} ${nameOf(this.ids.names(), index)}: ${reason}`, { line });
  };

  /** A field that every record must have. */
  numbers(field: NumberField): Float64Array {
    const values = this.column(field).padded(new Float64Array(this.count));
    const missing = values.findIndex(Number.isNaN);
    if (missing >= 0) this.refuse(missing, `found no "${field}", expected a finite number`);
    return values;
  }

  weights(): Float64Array {
    if (this.unweighed) {
      const { index, key } = this.unweighed;
      this.refuse(index, `found a number for ${describe(key)} and no "weight", expected "weight" (1 if all are equal)`);
    }
    const weight = this.column('weight').padded(sharedFloats(this.count));
    for (let i = 0; i < weight.length; i++) if (Number.isNaN(weight[i])) weight[i] = 1;
    return weight;
  }

  /** NaN for a record that lacks the key, and undefined if all do. */
  limit(key: 'most' | 'capacity'): Float64Array | undefined {
    const column = this.limits[key];
    return column.values.length > 0 ? column.padded(new Float64Array(this.count)) : undefined;
  }

  /** The first record that has the field, or -1. */
  firstWith(field: NumberField): number {
    return this.column(field).values.findIndex(Number.isFinite);
  }

  private column(field: NumberField): Column {
    return this.columns[this.layout.numbers.indexOf(field)];
  }

  private addOther(record: Fields, key: string): void {
    if (key === 'required' || key === 'forbidden') {
      if (this.firstMarked < 0) this.firstMarked = this.count;
      if (readYesOrNo(record[key], key)) this.marked[key].push(this.count);
    } else if (key === 'most' || key === 'capacity') {
      if (record[key] === null || record[key] === undefined) return;
      if (this.firstMarked < 0) this.firstMarked = this.count;
      this.limits[key].set(this.count, (key === 'most' ? readCount : readSize)(record[key], key));
    } else if (!this.layout.extras?.includes(key)) {
      this.checkUnknown(record, key);
    }
  }

  /** A key that is not ours is skipped, unless it looks like one that the record lacks. */
  private checkUnknown(record: Fields, key: string): void {
    const { keys } = this;
    const lacking = keys.filter((own) => record[own] === undefined);
    const meant = meantKey(key, lacking);
    if (meant) throw wrongKey(key, `"${meant}" (the keys are ${quoteKeys(keys)})`);
    this.skipped.add(key, record[key]);
    const isNumber = typeof record[key] === 'number' || record[key] instanceof SpelledNumber;
    if (isNumber && record.weight === undefined && !this.layout.readNodeId)
      this.unweighed ??= { index: this.count, key };
  }
}
