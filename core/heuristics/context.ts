import type { Random } from '../base/random.ts';
import type { Rows } from '../base/rows.ts';
import type { Statistics } from '../base/statistics.ts';
import type { Work } from '../base/work.ts';
import type { Incumbent } from '../model/incumbent.ts';
import type { CoverProblem } from '../model/problem.ts';

/** What a search is given. It offers the choices that it finds to the incumbent, and ends only if that is optimal. */
export interface SearchContext {
  readonly system: CoverProblem;
  readonly incumbent: Incumbent;
  readonly random: Random;
  readonly statistics: Statistics;
  /** Even and odd workers favour different heuristics. */
  readonly worker: number;
  /** About how many more passes over the pairs the search will be given. */
  passesLeft(): number;
}

/** What a heuristic of the portfolio is given. The weights are whole. */
export interface HeuristicContext extends SearchContext {
  /** Present for a graph. */
  readonly neighbours: Rows | undefined;
  /** Recombines a cover with the incumbent, in the heuristic's name. Returns whether the weight fell. */
  offer(cover: Uint8Array): Work<boolean>;
  /** Changes the heuristic's share of the work. */
  setShare(share: number): void;
}
