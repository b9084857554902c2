// The library believes every count in a file, and takes that much time and memory. These look at the counts first.
import { readVarInt } from 'hyparquet/src/thrift.js';
import { viewOf } from '../../model/name-table.ts';
import { damaged } from './faults.ts';

/** The types of Thrift's compact protocol. Those below `byte` are true and false, and those up to `double` varints. */
const TYPE = { byte: 3, double: 7, binary: 8, list: 9, struct: 12 };
const LONG_LIST = 15;
const MAX_DEPTH = 16;
/** Writers pad the last run to a whole block. */
const MAX_PADDING = 2 ** 16;

/** Walks the Thrift struct at the start of the bytes. Every item of a list takes at least one of them. */
export function checkStruct(bytes: Uint8Array): void {
  const reader = { view: viewOf(bytes), offset: 0 };
  const nextByte = (): number => reader.view.getUint8(reader.offset++);
  const skip = (type: number, depth: number): void => {
    if (depth > MAX_DEPTH) throw new Error('it is nested too deeply');
    if (type === TYPE.struct) {
      for (let field = nextByte(); (field & 15) !== 0; field = nextByte()) {
        if (field >> 4 === 0) readVarInt(reader);
        if ((field & 15) >= TYPE.byte) skip(field & 15, depth + 1);
      }
    } else if (type === TYPE.list) {
      const head = nextByte();
      for (let left = head >> 4 === LONG_LIST ? readVarInt(reader) >>> 0 : head >> 4; left > 0; left--)
        skip(head & 15, depth + 1);
    } else if (type === TYPE.binary) {
      const length = readVarInt(reader) >>> 0;
      reader.offset += length;
    } else if (type === TYPE.double) reader.offset += 8;
    else if (type <= TYPE.byte) nextByte();
    else readVarInt(reader);
    if (reader.offset > bytes.length) throw new Error('a value lies past its end');
  };
  skip(TYPE.struct, 0);
}

/** Walks the runs that hold `count` values of `width` bits. */
export function checkRuns(bytes: Uint8Array, width: number, count: number): void {
  const reader = { view: viewOf(bytes), offset: 0 };
  let seen = 0;
  while (seen < count) {
    const header = readVarInt(reader);
    const isPacked = (header & 1) === 1;
    seen += (header >>> 1) * (isPacked ? 8 : 1);
    reader.offset += isPacked ? (header >>> 1) * width : Math.ceil(width / 8);
  }
  if (seen > count + MAX_PADDING) throw damaged('a run is longer than its page');
}

/** Looks at the header of some numbers that are stored as differences. */
export function checkDeltas(bytes: Uint8Array): void {
  const reader = { view: viewOf(bytes), offset: 0 };
  const [blockSize, miniblocks] = [readVarInt(reader), readVarInt(reader)];
  if (!(miniblocks > 0 && blockSize > 0 && blockSize <= MAX_PADDING && blockSize % (8 * miniblocks) === 0))
    throw damaged('a page has blocks of no proper size');
}
