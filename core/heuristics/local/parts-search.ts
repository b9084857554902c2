import type { Random } from '../../base/random.ts';
import { forEach, SLICE, type Work } from '../../base/work.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { subsystem } from '../../model/subsystem.ts';
import { componentsOf, groupParts, type Part } from '../../presolve/components.ts';
import { solveTiny } from '../../presolve/tiny.ts';
import { weightOf } from '../../presolve/whole-weights.ts';
import { Portfolio } from '../portfolio.ts';
import { Search } from './search.ts';

/** Each part has searches and arrays of its own, so there is a limit to them. */
const MOST_PARTS = 512;
/** No part counts as stale before this many passes over its pairs. */
const PATIENCE = 200;

interface Searched {
  readonly sets: Int32Array;
  readonly search: Portfolio;
  /** Its work divided by its share. Whoever has least goes next. */
  clock: number;
}

/** A part earns work by its size, and less the longer it has gone without a gain. */
function shareOf({ system, spent, improvedAt }: Portfolio): number {
  const pairs = system.setElements.length;
  return pairs * Math.min(1, (2 * improvedAt + PATIENCE * pairs) / (spent + 1));
}

/** Solves the components of a system with whole weights apart: tiny ones exactly, the others by turns. */
export class PartsSearch extends Search {
  /** Holds the tiny components' covers, and every set of the others. */
  private readonly settled: Uint8Array;
  private readonly parts: Searched[] = [];
  private weight: number;

  constructor(
    private readonly system: SetSystem,
    private readonly random: Random,
    private readonly lane: number,
  ) {
    super();
    this.settled = new Uint8Array(system.setCount).fill(1);
    this.weight = weightOf(system.weight, this.settled);
  }

  get bestWeight(): number {
    return this.weight;
  }

  bestCover(): Uint8Array {
    const cover = this.settled.slice();
    for (const { sets, search } of this.parts) {
      const chosen = search.bestCover();
      for (let i = 0; i < sets.length; i++) cover[sets[i]] = chosen[i];
    }
    return cover;
  }

  protected *steps(): Work {
    yield* this.split();
    let open = this.parts;
    while (open.length > 0) {
      const part = open.reduce((first, other) => (other.clock < first.clock ? other : first));
      const { search } = part;
      const { spent, bestWeight } = search;
      search.run(SLICE);
      this.weight += search.bestWeight - bestWeight;
      part.clock += (search.spent - spent) / shareOf(search);
      if (search.finished) open = open.filter((other) => other !== part);
      yield open.length + search.spent - spent;
    }
  }

  private *split(): Work {
    const { system, settled } = this;
    const components = yield* componentsOf(system);
    const unsolved: Part[] = [];
    yield* forEach(components.length, (index) => {
      const component = components[index];
      const { solved, work } = solveTiny(system, component, settled);
      if (solved) for (const set of component.sets) this.weight -= (1 - settled[set]) * system.weight[set];
      else unsolved.push(component);
      return work;
    });
    const label = new Int32Array(system.elementCount);
    for (const part of groupParts(unsolved, MOST_PARTS)) {
      const { system: own, sets } = yield* subsystem(system, part.sets, part.elements, label);
      const search = new Portfolio(own, new Uint8Array(own.setCount).fill(1), this.random, this.lane);
      this.parts.push({ sets, search, clock: 0 });
    }
  }
}
