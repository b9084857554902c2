import { type IntList, lowerBound } from '../../base/arrays.ts';
import { pushRange } from '../../engine/mail.ts';
import type { PaperState } from '../state.ts';

type Members = Pick<PaperState, 'setStart' | 'setElements' | 'memberLayer'>;

/** Appends an own set's elements of layer `least` and above. */
export function liveMembers(
  { setStart, setElements, memberLayer }: Members,
  set: number,
  least: number,
  list: IntList,
): void {
  if (!memberLayer) {
    pushRange(list, setElements, setStart[set], setStart[set + 1]);
    return;
  }
  for (let i = setStart[set]; i < setStart[set + 1]; i++) {
    if (memberLayer[i - setStart[0]] >= least) list.push(setElements[i]);
  }
}

/** The layer of one of an own set's elements. */
export function layerOfMember({ setStart, setElements, memberLayer }: Members, set: number, element: number): number {
  if (!memberLayer) return 1;
  return memberLayer[lowerBound(setElements, element, setStart[set], setStart[set + 1]) - setStart[0]];
}
