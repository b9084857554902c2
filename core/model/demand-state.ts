import { forEach, type Work } from '../base/work.ts';
import { CoverState } from './cover-state.ts';
import type { SetSystem } from './set-system.ts';

/**
 * The cover state where an element is uncovered until its demand is met. `holders` counts from 1 − d(e), so that 1
 * still means just covered. A chosen set's score is then the penalties of its elements that have no set to spare.
 */
export class DemandState extends CoverState {
  constructor(
    system: SetSystem,
    private readonly demand: Int32Array,
  ) {
    super(system);
    this.rescored = new Int32Array(demand.reduce((sum, count) => sum + count, 0));
  }

  override *reset(start: Uint8Array, penaltyOf: (element: number) => number): Work {
    yield* super.reset(new Uint8Array(start.length), penaltyOf);
    for (let element = 0; element < this.demand.length; element++) this.holders[2 * element] = 1 - this.demand[element];
    yield* forEach(start.length, (set) => (start[set] === 1 ? this.add(set) : 0));
  }

  override add(set: number): number {
    const { holders, penalty } = this;
    const { setStart, setElements } = this.system;
    const gain = this.score[set];
    let work = setStart[set + 1] - setStart[set];
    this.rescoredCount = 0;
    for (let i = setStart[set]; i < setStart[set + 1]; i++) {
      const element = setElements[i];
      const count = holders[2 * element]++;
      if (count === 0) work += this.cover(element) + this.addToChosen(element, penalty[element]);
      else if (count === 1) work += this.relieve(element);
    }
    this.flip(set, gain);
    return work;
  }

  override remove(set: number): number {
    const { holders, penalty } = this;
    const { setStart, setElements } = this.system;
    const loss = this.score[set];
    let work = setStart[set + 1] - setStart[set];
    for (let i = setStart[set]; i < setStart[set + 1]; i++) {
      const element = setElements[i];
      const count = --holders[2 * element];
      if (count === 0) work += this.uncover(element) + this.addToChosen(element, -penalty[element]);
      else if (count === 1) work += this.addToChosen(element, penalty[element]);
    }
    this.flip(set, loss);
    return work;
  }

  private addToChosen(element: number, amount: number): number {
    const { score, chosen } = this;
    const { elementStart, elementSets } = this.system;
    for (let i = elementStart[element], to = elementStart[element + 1]; i < to; i++) {
      score[elementSets[i]] += chosen[elementSets[i]] * amount;
    }
    return elementStart[element + 1] - elementStart[element];
  }

  /** The element has a set to spare, so it counts for none of its chosen sets. */
  private relieve(element: number): number {
    const { score, chosen, rescored } = this;
    const { elementStart, elementSets } = this.system;
    for (let i = elementStart[element], to = elementStart[element + 1]; i < to; i++) {
      const set = elementSets[i];
      if (chosen[set] === 0) continue;
      score[set] -= this.penalty[element];
      rescored[this.rescoredCount++] = set;
    }
    return elementStart[element + 1] - elementStart[element];
  }
}
