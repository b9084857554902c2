// A round's mail: two words for each slot in either direction, one for the cover and one for the bound.
import { type IntList, lowerBound } from '../base/arrays.ts';
import type { Inbox } from '../engine/mail.ts';
import { asFloats, type Context } from './state.ts';
import type { Workspace } from './workspace.ts';

/** The arrays that the sets' side of an exchange reads, and those that the elements' side does. */
export const LINKS = ['linkSet', 'linkStart'] as const;
export const SLOTS = ['groupStart', 'pairSlot', 'slotSet', 'slotWeight'] as const;

/** How many sets, slots or links pass through the workspace at a time. */
export const BLOCK = 4096;

/** The words of a slot's record, as in ./assembly/layout.ts. */
const RECORD_WORDS = 5;
/** The record of the padding: a set that costs more than any other, and of which no fraction is chosen. */
const PADDING_RECORD = Int32Array.of(2 ** 29, 0, 0, 0, 0);
asFloats(PADDING_RECORD)[2] = 2 ** 90;

/** Visits the blocks that tile `0..count`. */
export function forEachBlock(count: number, visit: (from: number, to: number) => void): void {
  for (let from = 0; from < count; from += BLOCK) visit(from, Math.min(count, from + BLOCK));
}

/** Copies the inbox to `address` a block at a time. Each visit is told which of all its links or slots are there. */
function readBlocks(space: Workspace, inbox: Inbox, address: number, visit: (from: number, to: number) => void): void {
  let before = 0;
  for (const message of inbox) {
    forEachBlock(message.length / 2, (from, to) => {
      space.copyIn(address, message, 2 * from, 2 * to);
      visit(before + from, before + to);
    });
    before += message.length / 2;
  }
}

/** Writes the words of the links or slots `first..end` to a message. Each visit leaves a block of them at `address`. */
function writeBlocks(
  space: Workspace,
  message: IntList,
  [first, end]: readonly number[],
  address: number,
  visit: (from: number, to: number) => void,
): void {
  message.reserve(2 * (end - first));
  message.length = 2 * (end - first);
  forEachBlock(end - first, (from, to) => {
    visit(first + from, first + to);
    space.copyOut(address, message.data, 2 * from, 2 * to);
  });
}

/** The address of two zeros for each own set. */
export function newSetWords(space: Workspace, { partition: { setCount } }: Context): number {
  const words = space.allocate(2 * setCount);
  space.view(words, 2 * setCount).fill(0);
  return words;
}

/** The address of each own set's sums, of its offers and of its prices, over all partitions. */
export function receiveSums(space: Workspace, context: Context): number {
  const words = newSetWords(space, context);
  const [links, block] = [space.allocate(BLOCK), space.allocate(2 * BLOCK)];
  readBlocks(space, context.inbox, block, (from, to) => {
    space.copyIn(links, context.state.linkSet, from, to);
    space.kernels.addSums(words, links, block, to - from);
  });
  return words;
}

/** Sends each own set's two `words` to its slots. */
export function sendToSlots(space: Workspace, { state: { linkSet, linkStart }, outbox }: Context, words: number): void {
  const [links, block] = [space.allocate(BLOCK), space.allocate(2 * BLOCK)];
  outbox.messages.forEach((message, shard) => {
    writeBlocks(space, message, [linkStart[shard], linkStart[shard + 1]], block, (from, to) => {
      space.copyIn(links, linkSet, from, to);
      space.kernels.gatherWords(words, links, block, to - from);
    });
  });
}

/** The address of the slots' records, with what the sets have sent and with sums of 0. */
export function receiveRecords(space: Workspace, { state: { slotWeight }, inbox }: Context): number {
  const records = space.allocate(RECORD_WORDS * (slotWeight.length + 1));
  const [weights, block] = [space.allocate(BLOCK), space.allocate(2 * BLOCK)];
  readBlocks(space, inbox, block, (from, to) => {
    space.copyIn(weights, slotWeight, from, to);
    space.kernels.fillRecords(records + 4 * RECORD_WORDS * from, weights, block, to - from);
  });
  space.copyIn(records + 4 * RECORD_WORDS * slotWeight.length, PADDING_RECORD, 0, RECORD_WORDS);
  return records;
}

/** Visits each partition's message, with the range of the slots whose sets it owns. */
export function forEachOwner(
  { state: { slotSet }, partition, outbox }: Context,
  visit: (message: IntList, from: number, to: number) => void,
): void {
  let from = 0;
  outbox.messages.forEach((message, shard) => {
    const to = lowerBound(slotSet, (shard + 1) * partition.setSpan, from);
    if (to > from) visit(message, from, to);
    from = to;
  });
}

/** Sends each record's sums to its set. */
export function sendSums(space: Workspace, context: Context, records: number): void {
  const block = space.allocate(2 * BLOCK);
  forEachOwner(context, (message, ...slots) => {
    writeBlocks(space, message, slots, block, (from, to) => {
      space.kernels.takeSums(records + 4 * RECORD_WORDS * from, block, to - from);
    });
  });
}

/** For each slot, the first or the second of the words that its set has sent; then 0 for the padding. */
export function receiveWords({ state: { slotSet }, inbox }: Context, which: 0 | 1): Int32Array {
  const words = new Int32Array(slotSet.length + 1);
  let slot = 0;
  for (const message of inbox) for (let i = which; i < message.length; i += 2) words[slot++] = message[i];
  return words;
}
