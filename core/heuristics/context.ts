import type { Random } from '../base/random.ts';
import type { Rows } from '../base/rows.ts';
import type { Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';
import type { Champion } from './local/champion.ts';

/** What the heuristics on one system share. */
export interface SearchContext {
  readonly system: SetSystem;
  /** Present for a graph. */
  readonly neighbours: Rows | undefined;
  readonly incumbent: Champion;
  readonly random: Random;
  /** Offers a cover to the incumbent, in the name of the heuristic that is running. */
  offer(cover: Uint8Array): Work<unknown>;
}

/** One way of searching. It runs for ever, or ends when it has nothing to give. */
export type Heuristic = (context: SearchContext) => Work;
