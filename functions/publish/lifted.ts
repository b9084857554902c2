// The partitions hold an answer to the free problem. Here it becomes one of the instance, a partition at a time.
import { hasBit, newBits, setBit } from '../../core/base/bits.ts';
import { partitionOf } from '../../core/engine/layout.ts';
import type { Frame } from '../../core/model/frame.ts';
import { highestOf, liftDual, resultMultiplier } from '../../core/model/free-problem.ts';
import { nameOf } from '../../core/model/names.ts';
import { FATE, SET } from '../../core/model/sift.ts';
import type { Environment } from '../environment.ts';
import { ownNames } from '../ingest/names.ts';
import { siftedNames } from '../ingest/question/findings.ts';
import type { Running } from '../run/state.ts';
import { eachPartition, type Kept } from '../shard/partitions.ts';

export interface ChosenPiece extends Kept {
  /** [m] with the required sets */
  readonly chosen: Uint8Array;
  readonly weight: Float64Array;
  readonly setStart: Int32Array;
}

export async function* chosenPieces(env: Environment, running: Running): AsyncGenerator<ChosenPiece> {
  const partitions = eachPartition(env, running, ['chosen', 'role', 'weight', 'setStart', 'statedSetStart']);
  for await (const { role, chosen, setStart, statedSetStart = setStart, ...piece } of partitions) {
    const joined = role ? chosen.map((bit, set) => bit | Number(role[set] === SET.required)) : chosen;
    yield { ...piece, chosen: joined, setStart: statedSetStart };
  }
}

/** Each call gives the y of so many more open elements, wherever they lie. */
function openDuals(env: Environment, running: Running): (count: number) => Promise<Float64Array> {
  const partitions = eachPartition(env, running, ['dual']);
  let rest: Float64Array = new Float64Array(0);
  return async (count) => {
    const taken = new Float64Array(count);
    for (let filled = 0; filled < count; ) {
      while (rest.length === 0) rest = (await partitions.next()).value.dual;
      const part = rest.subarray(0, count - filled);
      taken.set(part, filled);
      filled += part.length;
      rest = rest.subarray(part.length);
    }
    return taken;
  };
}

export interface CertificatePiece {
  readonly dual: Float64Array;
  idOf(element: number): string;
}

export async function* certificatePieces(
  env: Environment,
  running: Running,
  multiplier = 0,
): AsyncGenerator<CertificatePiece> {
  const { sifting } = running.round.cursor;
  const nextOpen = openDuals(env, running);
  for await (const { kept, fate, keptValue, stored, partition } of eachPartition(env, running, [
    'kept',
    'fate',
    'keptValue',
  ])) {
    if (!sifting) {
      const names = await ownNames(running, 'element', { partition, stored });
      yield { dual: await nextOpen(partition.elementCount), idOf: (element) => nameOf(names, element) };
      continue;
    }
    const sifted = partitionOf({ ...partition.layout, elements: sifting.siftedElements }, partition.index);
    const names = await siftedNames(running, sifting, { partition: sifted, stored });
    const open = await nextOpen(fate.reduce((count, own) => count + Number(own === FATE.open), 0));
    const dual = liftDual({ fate, value: keptValue }, sifting.frame as Frame, { dual: open, multiplier });
    yield { dual, idOf: (element) => nameOf(names, kept[element]) };
  }
}

/** The λ of the result, given that of the free problem. */
export async function liftedMultiplier(env: Environment, running: Running, frame: Frame, own: number): Promise<number> {
  let highest = 0;
  if (frame.values && !frame.limit) {
    for await (const { dual } of eachPartition(env, running, ['dual'])) highest = Math.max(highest, highestOf(dual));
  }
  return resultMultiplier(frame, own, () => highest);
}

/** How many elements of no value the choice covers. */
export async function countWorthlessCovered(env: Environment, running: Running): Promise<number> {
  if (!running.round.cursor.sifting?.survey.sum.worthless) return 0;
  const isChosen = newBits(running.round.cursor.plan?.request.sets ?? 0);
  for await (const { chosen, partition } of eachPartition(env, running, ['chosen'])) {
    for (let set = 0; set < chosen.length; set++) if (chosen[set] === 1) setBit(isChosen, partition.firstSet + set);
  }
  let count = 0;
  for await (const { worthlessStart: start = [], worthlessSets } of eachPartition(env, running, [
    'worthlessStart',
    'worthlessSets',
  ])) {
    for (let row = 0; row + 1 < start.length; row++) {
      count += Number(worthlessSets?.subarray(start[row], start[row + 1]).some((set) => hasBit(isChosen, set)));
    }
  }
  return count;
}
