import type { Rows } from '../../base/rows.ts';
import type { Work } from '../../base/work.ts';
import type { SetSystem } from '../../model/set-system.ts';
import type { Champion } from './champion.ts';
import type { Dice } from './dice.ts';

/** What the tactics on one system share. */
export interface Arena {
  readonly system: SetSystem;
  /** Present for a graph. */
  readonly neighbours: Rows | undefined;
  readonly champion: Champion;
  readonly dice: Dice;
  /** Offers a cover to the champion, in the name of the tactic that is running. */
  offer(cover: Uint8Array): Work<unknown>;
}

/** One way of searching. It runs for ever, or ends when it has nothing to give. */
export type Tactic = (arena: Arena) => Work;
