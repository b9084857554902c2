import type { Random } from '../base/random.ts';
import type { Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';
import { isGraph, neighboursOf } from '../presolve/graph.ts';
import { pickFromCliques } from './cliques/clique-search.ts';
import type { Heuristic, SearchContext } from './context.ts';
import { anneal } from './local/annealing.ts';
import { Champion } from './local/champion.ts';
import { explore, polish, rebuild } from './local/iterated.ts';
import { Search } from './local/search.ts';
import { mirror } from './symmetry/orbits.ts';

interface Entry {
  readonly heuristic: Heuristic;
  /** Its share of the work in even lanes and in odd lanes. */
  readonly shares: readonly [number, number];
  /** It joins after this many passes over the pairs: in a graph, and in any other system. */
  readonly joinsAfter: readonly [number, number];
}

const ENTRIES: readonly Entry[] = [
  { heuristic: anneal, shares: [0.5, 0.25], joinsAfter: [0, 100] },
  { heuristic: polish, shares: [2, 1.5], joinsAfter: [50, 0] },
  { heuristic: rebuild, shares: [1.5, 1], joinsAfter: [500, 500] },
  { heuristic: explore, shares: [2, 3], joinsAfter: [300, 200] },
  { heuristic: mirror, shares: [6, 2], joinsAfter: [300, 100] },
  { heuristic: pickFromCliques, shares: [40, 20], joinsAfter: [30, Number.POSITIVE_INFINITY] },
];
/** A heuristic that lightened the cover in the latter half of the search so far has its share multiplied by this. */
const REWARD = 6;

interface Player {
  readonly steps: Work;
  readonly share: number;
  readonly joinsAt: number;
  /** Its work divided by its share. Whoever has least goes next. */
  clock: number;
  /** `spent` when it last lightened the cover. */
  scoredAt: number;
}

/** Several heuristics that take turns at improving one cover of a system with whole weights. */
export class Portfolio extends Search {
  /** `spent` when the cover last became lighter. */
  improvedAt = 0;
  private readonly incumbent: Champion;
  private playing: Player | undefined;

  constructor(
    readonly system: SetSystem,
    start: Uint8Array,
    private readonly random: Random,
    private readonly lane: number,
  ) {
    super();
    this.incumbent = new Champion(system, start);
  }

  get bestWeight(): number {
    return this.incumbent.weight;
  }

  bestCover(): Uint8Array {
    return this.incumbent.cover.slice();
  }

  protected *steps(): Work {
    const { system, incumbent, random } = this;
    const neighbours = isGraph(system) ? yield* neighboursOf(system) : undefined;
    const context: SearchContext = { system, neighbours, incumbent, random, offer: (cover) => this.offer(cover) };
    const players = ENTRIES.map(({ heuristic, shares, joinsAfter }) => ({
      steps: heuristic(context),
      share: shares[this.lane % 2],
      joinsAt: joinsAfter[neighbours ? 0 : 1] * system.setElements.length,
      clock: 0,
      scoredAt: 0,
    }));
    while (!incumbent.isOptimal) yield this.takeTurn(players);
  }

  private takeTurn(players: readonly Player[]): number {
    const present = players.filter(({ joinsAt }) => joinsAt <= this.spent);
    const player = present.reduce((first, other) => (other.clock < first.clock ? other : first));
    for (const other of players) if (other.joinsAt > this.spent) other.clock = player.clock;
    this.playing = player;
    const step = player.steps.next();
    if (step.done) {
      player.clock = Number.POSITIVE_INFINITY;
      return 1;
    }
    player.clock += step.value / (2 * player.scoredAt > this.spent ? REWARD * player.share : player.share);
    return step.value;
  }

  private *offer(cover: Uint8Array): Work {
    if (!(yield* this.incumbent.offer(cover))) return;
    if (this.playing) this.playing.scoredAt = this.spent;
    this.improvedAt = this.spent;
  }
}
