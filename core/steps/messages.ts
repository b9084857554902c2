import type { Counts } from '../engine/mail.ts';
import { RowSender } from '../engine/row-sender.ts';
import type { StepContext } from '../engine/step.ts';
import type { SystemState } from './state.ts';

type Context = StepContext<SystemState>;

/** Each own set that is added sends its elements their ids. */
export function toElements({ state, outbox, partition }: Context): RowSender {
  return new RowSender(outbox, { start: state.setStart, items: state.setElements }, partition.elementSpan);
}

/** Each own element that is added sends its sets their ids, followed by its own if `signed`. */
export function toSets({ state, outbox, partition }: Context, signed = false): RowSender {
  return new RowSender(outbox, { start: state.elementStart, items: state.elementSets }, partition.setSpan, {
    firstRow: signed ? partition.firstElement : -1,
    rowLength: state.frequencies[0] === state.frequencies[1] ? state.frequencies[0] : 0,
  });
}

/** The arrays that {@link toSets} reads. */
export const ELEMENT_ROWS = ['elementStart', 'elementSets', 'frequencies'] as const;

/** A count for each own element, in bytes where these suffice: a quarter of the memory stays in the cache. */
export function newCounts({ state, partition }: Context): Counts {
  return new (state.frequencies[1] < 256 ? Uint8Array : Int32Array)(partition.elementCount);
}

/** Sends a set its own id. */
export function tellSet({ outbox, partition }: Context, globalSet: number): void {
  outbox.to(globalSet, partition.setSpan).push(globalSet);
}

/** Writes `value` at each id in the inbox. */
export function markMail({ inbox }: Context, marks: Uint8Array, firstId: number, value: number): void {
  for (const message of inbox) {
    for (let i = 0; i < message.length; i++) marks[message[i] - firstId] = value;
  }
}
