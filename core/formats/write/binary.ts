import { type Names, nameOf } from '../../model/names.ts';
import { encodeHeader, type Section, STORED_PROBLEMS, sectionLengths } from '../binary/layout.ts';
import type { Writer } from './writer.ts';

const NOTHING = new Int32Array(0);
/** Streams take no piece of 2 GiB or more. */
const PIECE_BYTES = 2 ** 24;

/** Names as stored: nothing where they count from 1, else text. */
function storedNames(names: Names, count: number): { start: Int32Array; bytes: Uint8Array } {
  if (names.kind === 'text')
    return { start: names.start.subarray(0, count + 1), bytes: names.bytes.subarray(0, names.start[count]) };
  if (names.kind === 'counted' && names.first === 1) return { start: NOTHING, bytes: new Uint8Array(0) };
  const start = new Int32Array(count + 1);
  for (let i = 0; i < count; i++) start[i + 1] = start[i] + nameOf(names, i).length;
  const bytes = Buffer.alloc(start[count]);
  for (let i = 0; i < count; i++) bytes.write(nameOf(names, i), start[i], 'latin1');
  return { start, bytes };
}

export const binary: Writer = {
  losses: [],
  *write(instance) {
    const { system, weight, setCount, elementCount, pairCount, required = NOTHING, forbidden = NOTHING } = instance;
    const { demand, value, share, budget } = instance;
    const hasGoal = (demand ?? value ?? share ?? budget) !== undefined;
    const setNames = storedNames(instance.setNames, setCount);
    const elementNames = storedNames(instance.elementNames, elementCount);
    const header = {
      // A family that is spelled out is a plain set cover.
      problem: Math.max(0, STORED_PROBLEMS.indexOf(instance.problem)),
      setCount,
      elementCount,
      pairCount,
      requiredCount: required.length,
      forbiddenCount: forbidden.length,
      setNameBytes: setNames.bytes.length,
      elementNameBytes: elementNames.bytes.length,
      named: Number(setNames.start.length > 0) + 2 * Number(elementNames.start.length > 0),
      ...(hasGoal && { goal: { hasDemands: demand !== undefined, hasValues: value !== undefined, share, budget } }),
    };
    const sections: Record<Section, ArrayBufferView> = {
      weight,
      value: value ?? NOTHING,
      demand: demand ?? NOTHING,
      elementStart: system.elementStart,
      elementSets: system.elementSets,
      required,
      forbidden,
      setNameStart: setNames.start,
      elementNameStart: elementNames.start,
      setNames: setNames.bytes,
      elementNames: elementNames.bytes,
    };
    yield encodeHeader(header);
    for (const [section, length] of Object.entries(sectionLengths(header))) {
      const { buffer, byteOffset } = sections[section as Section];
      for (let at = 0; at < length; at += PIECE_BYTES) {
        yield new Uint8Array(buffer, byteOffset + at, Math.min(PIECE_BYTES, length - at));
      }
    }
  },
};
