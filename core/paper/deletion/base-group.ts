import { lowerBound } from '../../base/arrays.ts';

/** One of the sets that hold an element of I. Its elements are `message[from..to)`, ascending. */
export interface GroupMember {
  readonly set: number;
  readonly weight: number;
  readonly message: Int32Array;
  readonly from: number;
  readonly to: number;
}

const heaviestFirst = (a: GroupMember, b: GroupMember): number => b.weight - a.weight || b.set - a.set;

function liesWithin(inner: GroupMember, outer: GroupMember): boolean {
  if (inner.to - inner.from > outer.to - outer.from) return false;
  let at = outer.from;
  for (let i = inner.from; i < inner.to; i++) {
    at = lowerBound(outer.message, inner.message[i], at, outer.to);
    if (at === outer.to || outer.message[at] !== inner.message[i]) return false;
  }
  return true;
}

/** For each member's elements in turn, a slot that is the same wherever the element is. */
function slotsOf(group: readonly GroupMember[]): { slots: Int32Array; slotCount: number } {
  const total = group.reduce((sum, member) => sum + member.to - member.from, 0);
  const shift = Math.clz32(total) - 1;
  const keys = new Int32Array(2 ** (32 - shift));
  const slots = new Int32Array(total);
  let filled = 0;
  for (const { message, from, to } of group) {
    for (let i = from; i < to; i++) {
      let slot = Math.imul(message[i], 0x9e3779b1) >>> shift;
      while (keys[slot] !== 0 && keys[slot] !== message[i] + 1) slot = (slot + 1) & (keys.length - 1);
      keys[slot] = message[i] + 1;
      slots[filled++] = slot;
    }
  }
  return { slots, slotCount: keys.length };
}

function dropByCounting(group: GroupMember[], drop: (set: number) => void): void {
  const { slots, slotCount } = slotsOf(group.sort(heaviestFirst));
  const holders = new Int32Array(slotCount);
  for (let i = 0; i < slots.length; i++) holders[slots[i]]++;
  let end = 0;
  for (const member of group) {
    const start = end;
    end += member.to - member.from;
    let shared = start;
    while (shared < end && holders[slots[shared]] > 1) shared++;
    if (shared < end) continue;
    for (let i = start; i < end; i++) holders[slots[i]]--;
    drop(member.set);
  }
}

/**
 * Drops the sets that the rest of the group covers, heaviest first. What stays has no removable member, so around a
 * τ-SNC element it is a base group of at most τ sets. Graphs have only groups of two, which need no counting.
 */
export function shrinkToBaseGroup(group: GroupMember[], drop: (set: number) => void): void {
  if (group.length > 2) {
    dropByCounting(group, drop);
  } else if (group.length === 2) {
    const heavier = heaviestFirst(group[0], group[1]) < 0 ? 0 : 1;
    if (liesWithin(group[heavier], group[1 - heavier])) drop(group[heavier].set);
    else if (liesWithin(group[1 - heavier], group[heavier])) drop(group[1 - heavier].set);
  }
}
