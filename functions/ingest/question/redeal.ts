// Deals some of the elements out again under new numbers, with their columns. The sets keep theirs.
import { IntList } from '../../../core/base/arrays.ts';
import { type Partition, partitionOf } from '../../../core/engine/layout.ts';
import { floatAt, type Outbox, pushFloat } from '../../../core/engine/mail.ts';
import { sectionsOf, writeSection } from '../../../core/engine/sections.ts';
import type { State } from '../../../core/engine/step.ts';
import type { ShardTask } from '../../shard/task.ts';
import { buildPartition, sendRecords } from '../exchange.ts';

/** A partition has any of these if all have. */
const COLUMNS = { demand: Int32Array, value: Float64Array, candidateDual: Float64Array };
const COLUMN_NAMES = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];

export interface Deal {
  /** The own elements that stay, and the new number of each. The partition's columns are in this order. */
  readonly rows: Int32Array;
  readonly numbers: Int32Array;
  /** How many elements stay in all the partitions. */
  readonly elements: number;
  readonly keepsSet?: (set: number) => boolean;
}

export async function sendElements({ partition, stored }: ShardTask, deal: Deal, outbox: Outbox): Promise<void> {
  const { rows, numbers, elements, keepsSet } = deal;
  const dealt = partitionOf({ ...partition.layout, elements }, partition.index);
  const { elementStart, elementSets, ...columns } = await stored.read(['elementStart', 'elementSets', ...COLUMN_NAMES]);
  for (const name of COLUMN_NAMES.filter((column) => column in columns)) {
    writeSection(outbox, () => {
      numbers.forEach((number, i) => {
        const message = outbox.to(number, dealt.elementSpan);
        message.push(number);
        pushFloat(message, columns[name][i]);
      });
    });
  }
  const pairs = new IntList(2 * rows.reduce((sum, row) => sum + elementStart[row + 1] - elementStart[row], 0));
  rows.forEach((row, i) => {
    for (let at = elementStart[row]; at < elementStart[row + 1]; at++) {
      if (keepsSet && !keepsSet(elementSets[at])) continue;
      pairs.push(numbers[i]);
      pairs.push(elementSets[at]);
    }
  });
  const records = { items: pairs.view(), weights: new Float64Array(0), weightedSets: new Int32Array(0) };
  writeSection(outbox, () => sendRecords('pairs', dealt, { records, firstRow: 0 }, outbox));
}

function columnFrom(name: keyof typeof COLUMNS, section: readonly Int32Array[], partition: Partition): State {
  const column = new COLUMNS[name](partition.elementCount);
  for (const words of section) {
    for (let i = 0; i < words.length; i += 3) column[words[i] - partition.firstElement] = floatAt(words, i + 1);
  }
  return { [name]: column };
}

/** The task's partition is one of the new layout. */
export async function receiveElements({ partition, stored, collectMail }: ShardTask): Promise<void> {
  const next = sectionsOf(await collectMail(0));
  const held = await stored.read(COLUMN_NAMES);
  for (const name of COLUMN_NAMES) if (name in held) await stored.add(columnFrom(name, next(), partition));
  const { weight: _, ...rows } = buildPartition(
    partition,
    next().filter(({ length }) => length > 0),
  );
  await stored.add(rows);
}
