// A round's mail: for each slot, one word of news from its set, and two sums back. ./assembly/layout.ts has the bits.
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
const RECORD_WORDS = 4;
/** The padding's record is that of a set which costs more than any other, and has no fraction and no load. */
const PADDING_NEWS = 2 ** 30;
const PADDING_WEIGHT = 2 ** 90;

/** Visits the blocks that tile `0..count`. */
export function forEachBlock(count: number, visit: (from: number, to: number) => void): void {
  for (let from = 0; from < count; from += BLOCK) visit(from, Math.min(count, from + BLOCK));
}

/** Where a block of a message passes through the workspace, and the words that it has for each link or slot. */
interface Passage {
  readonly space: Workspace;
  readonly address: number;
  readonly width: number;
}

type Visit = (from: number, to: number, address: number) => void;

const NEWS_WORDS = 1;
const SUM_WORDS = 2;

const passageOf = (space: Workspace, width: number): Passage => ({
  space,
  width,
  address: space.allocate(width * BLOCK),
});

/** Copies the inbox in, a block at a time. Each visit is told which of all its links or slots are there. */
function readBlocks({ space, address, width }: Passage, inbox: Inbox, visit: Visit): void {
  let before = 0;
  for (const message of inbox) {
    forEachBlock(message.length / width, (from, to) => {
      space.copyIn(address, message, width * from, width * to);
      visit(before + from, before + to, address);
    });
    before += message.length / width;
  }
}

/** Writes the words of the links or slots `first..end` to a message. Each visit leaves a block of them to copy out. */
function writeBlocks(
  { space, address, width }: Passage,
  message: IntList,
  first: number,
  end: number,
  visit: Visit,
): void {
  message.reserve(width * (end - first));
  message.length = width * (end - first);
  forEachBlock(end - first, (from, to) => {
    visit(first + from, first + to, address);
    space.copyOut(address, message.data, width * from, width * to);
  });
}

/** The address of each own set's sums, of its offers and of its prices, over all partitions. */
export function receiveSums(space: Workspace, { state, partition, inbox }: Context): number {
  const sums = space.allocate(SUM_WORDS * partition.setCount);
  const links = space.allocate(BLOCK);
  space.view(sums, SUM_WORDS * partition.setCount).fill(0);
  readBlocks(passageOf(space, SUM_WORDS), inbox, (from, to, block) => {
    space.copyIn(links, state.linkSet, from, to);
    space.kernels.addSums(sums, links, block, to - from);
  });
  return sums;
}

/** Sends each own set's word at `news` to its slots. */
export function sendNews(space: Workspace, { state: { linkSet, linkStart }, outbox }: Context, news: number): void {
  const links = space.allocate(BLOCK);
  const passage = passageOf(space, NEWS_WORDS);
  outbox.messages.forEach((message, shard) => {
    writeBlocks(passage, message, linkStart[shard], linkStart[shard + 1], (from, to, block) => {
      space.copyIn(links, linkSet, from, to);
      space.kernels.gatherNews(news, links, block, to - from);
    });
  });
}

/** The address of the slots' records, with the sets' news and with sums of 0. */
export function receiveRecords(space: Workspace, { state: { slotWeight }, inbox, params }: Context): number {
  const records = space.allocate(RECORD_WORDS * (slotWeight.length + 1));
  const weights = space.allocate(BLOCK);
  readBlocks(passageOf(space, NEWS_WORDS), inbox, (from, to, block) => {
    space.copyIn(weights, slotWeight, from, to);
    space.kernels.fillRecords(records + 4 * RECORD_WORDS * from, weights, block, to - from);
  });
  const padding = space.view(records + 4 * RECORD_WORDS * slotWeight.length, RECORD_WORDS);
  padding.set([params.last ? 0 : PADDING_NEWS, 0, 0, 0]);
  asFloats(padding)[1] = PADDING_WEIGHT;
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
  const passage = passageOf(space, SUM_WORDS);
  forEachOwner(context, (message, first, end) => {
    writeBlocks(passage, message, first, end, (from, to, block) => {
      space.kernels.takeSums(records + 4 * RECORD_WORDS * from, block, to - from);
    });
  });
}

/** For each slot, word number `which` of the `width` that its set has sent; then 0 for the padding. */
export function receiveWords({ state: { slotSet }, inbox }: Context, which = 0, width = NEWS_WORDS): Int32Array {
  const words = new Int32Array(slotSet.length + 1);
  let slot = 0;
  for (const message of inbox) for (let i = which; i < message.length; i += width) words[slot++] = message[i];
  return words;
}
