import type { Work } from '../../base/work.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { isGraph, neighboursOf } from '../../presolve/graph.ts';
import { anneal } from './annealing.ts';
import type { Arena, Tactic } from './arena.ts';
import { Champion } from './champion.ts';
import { pickFromCliques } from './clique-picking.ts';
import type { Dice } from './dice.ts';
import { mirror } from './mirroring.ts';
import { Search } from './search.ts';
import { explore, polish, rebuild } from './walking.ts';

interface Entry {
  readonly tactic: Tactic;
  /** Its share of the work in even lanes and in odd lanes. */
  readonly shares: readonly [number, number];
  /** It joins after this many passes over the pairs: in a graph, and in any other system. */
  readonly joinsAfter: readonly [number, number];
}

const ENTRIES: readonly Entry[] = [
  { tactic: anneal, shares: [0.5, 0.25], joinsAfter: [0, 100] },
  { tactic: polish, shares: [2, 1.5], joinsAfter: [50, 0] },
  { tactic: rebuild, shares: [1.5, 1], joinsAfter: [500, 500] },
  { tactic: explore, shares: [2, 3], joinsAfter: [300, 200] },
  { tactic: mirror, shares: [6, 2], joinsAfter: [300, 100] },
  { tactic: pickFromCliques, shares: [40, 20], joinsAfter: [30, Number.POSITIVE_INFINITY] },
];
/** A tactic that lightened the cover in the latter half of the search so far has its share multiplied by this. */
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

/** Several tactics that take turns at improving one cover of a system with whole weights. */
export class Portfolio extends Search {
  /** `spent` when the cover last became lighter. */
  improvedAt = 0;
  private readonly champion: Champion;
  private playing: Player | undefined;

  constructor(
    readonly system: SetSystem,
    start: Uint8Array,
    private readonly dice: Dice,
    private readonly lane: number,
  ) {
    super();
    this.champion = new Champion(system, start);
  }

  get bestWeight(): number {
    return this.champion.weight;
  }

  bestCover(): Uint8Array {
    return this.champion.cover.slice();
  }

  protected *steps(): Work {
    const { system, champion, dice } = this;
    const neighbours = isGraph(system) ? yield* neighboursOf(system) : undefined;
    const arena: Arena = { system, neighbours, champion, dice, offer: (cover) => this.offer(cover) };
    const players = ENTRIES.map(({ tactic, shares, joinsAfter }) => ({
      steps: tactic(arena),
      share: shares[this.lane % 2],
      joinsAt: joinsAfter[neighbours ? 0 : 1] * system.setElements.length,
      clock: 0,
      scoredAt: 0,
    }));
    while (!champion.isOptimal) yield this.takeTurn(players);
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
    if (!(yield* this.champion.offer(cover))) return;
    if (this.playing) this.playing.scoredAt = this.spent;
    this.improvedAt = this.spent;
  }
}
