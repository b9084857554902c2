// A first choice for the least distance, by Teitz and Bart's interchange: bring in one site at a time, and drop the one
// that is then missed least. It minds the weight and the coverage, and no other rule.
import { gather, positionsOf } from '../base/arrays.ts';
import { modelOf } from '../model/goal.ts';
import type { Evaluation } from '../rules/evaluation.ts';
import { pairsBySet, type RuledInstance, valueAt } from '../rules/ruled.ts';
import { RULED } from '../tuning.ts';

/** An element with no chosen site counts as this many times the greatest distance away. */
const UNCOVERED = 1e4;

/** What each element costs at its nearest chosen site, and would cost at the next. */
class Service {
  readonly nearest: Int32Array;
  readonly best: Float64Array;
  readonly second: Float64Array;
  /** [m] what dropping each chosen site would add */
  readonly loss: Float64Array;
  /** Value × distance, for each entry of `setElements`. */
  readonly cost: Float64Array;
  private readonly penalty: Float64Array;

  constructor(private readonly instance: RuledInstance) {
    const { elementCount, setCount, setElements } = instance.system;
    const distance = gather(instance.distance as Float64Array, pairsBySet(instance));
    const far = UNCOVERED * distance.reduce((most, own) => Math.max(most, own), 1);
    this.cost = distance.map((own, at) => own * valueAt(instance, setElements[at]));
    this.penalty = Float64Array.from({ length: elementCount }, (_, element) => far * (valueAt(instance, element) || 1));
    this.nearest = new Int32Array(elementCount);
    [this.best, this.second, this.loss] = [elementCount, elementCount, setCount].map(
      (length) => new Float64Array(length),
    );
  }

  /** Returns the work that it took. */
  serveFrom(sites: Int32Array): number {
    const { setStart, setElements } = this.instance.system;
    const { nearest, best, second, loss, cost } = this;
    let work = nearest.length + loss.length;
    nearest.fill(-1);
    best.set(this.penalty);
    second.set(this.penalty);
    loss.fill(0);
    for (const site of sites) {
      work += setStart[site + 1] - setStart[site];
      for (let at = setStart[site]; at < setStart[site + 1]; at++) {
        const element = setElements[at];
        second[element] = Math.min(second[element], Math.max(best[element], cost[at]));
        if (cost[at] < best[element]) [best[element], nearest[element]] = [cost[at], site];
      }
    }
    for (const [element, site] of nearest.entries()) if (site >= 0) loss[site] += second[element] - best[element];
    return work;
  }

  /** What a new site saves. It adds to `spared` how much less each chosen one would then be missed. */
  gainOf(site: number, spared: Float64Array): number {
    const { setStart, setElements } = this.instance.system;
    const { nearest, best, second, cost } = this;
    let gain = 0;
    for (let at = setStart[site]; at < setStart[site + 1]; at++) {
      const element = setElements[at];
      gain += Math.max(0, best[element] - cost[at]);
      if (nearest[element] >= 0)
        spared[nearest[element]] += Math.max(0, second[element] - Math.max(best[element], cost[at]));
    }
    return gain;
  }
}

/** [m] 1 for each site of a choice that weighs no more than this one, or than the budget. */
export function interchange(
  { instance, selection, weight: reached }: Evaluation,
  deadline = Number.POSITIVE_INFINITY,
): Float64Array {
  const { setCount, weight, system } = instance;
  const [required, forbidden] = [new Set(instance.required), new Set(instance.forbidden)];
  const chosen = Uint8Array.from(selection.times, Math.sign);
  const service = new Service(instance);
  const spared = new Float64Array(setCount);
  const most = modelOf(instance) === 'budget' ? (instance.budget as number) : reached.toNumber();
  let sites = positionsOf(chosen);
  let work = service.serveFrom(sites);
  for (
    let site = 0, idle = 0;
    idle < setCount && work < RULED.interchangeWork && Date.now() < deadline;
    site = (site + 1) % setCount
  ) {
    idle++;
    if (chosen[site] || forbidden.has(site)) continue;
    const gain = service.gainOf(site, spared);
    const excess = sites.reduce((sum, own) => sum + weight[own], weight[site] - most);
    let [dropped, leastLoss] = [-1, excess <= 0 ? 0 : Number.POSITIVE_INFINITY];
    for (const other of sites) {
      const loss = service.loss[other] - spared[other];
      if (excess > 0 && weight[other] >= excess && loss < leastLoss && !required.has(other))
        [dropped, leastLoss] = [other, loss];
      spared[other] = 0;
    }
    work += system.setStart[site + 1] - system.setStart[site] + sites.length;
    if (gain * (1 - 1e-9) <= leastLoss) continue;
    chosen[site] = 1;
    if (dropped >= 0) chosen[dropped] = 0;
    sites = positionsOf(chosen);
    work += service.serveFrom(sites);
    idle = 0;
  }
  return new Float64Array(chosen);
}
