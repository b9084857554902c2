import type { History, Progress } from '../steps/progress.ts';

type Bounds = { readonly weight: number; readonly lowerBound: number };

/** Passes a solve's progress on to its caller, and keeps the history that the report draws. */
export class Journal {
  private last?: Progress;

  constructor(
    private readonly startedAt: number,
    private readonly onProgress?: (progress: Progress) => void,
    private readonly history: History = { improvements: [], rounds: [] },
  ) {}

  /** Takes the position after any step on partitions, and passes on those that differ. */
  note(progress: Progress | undefined): void {
    const { last } = this;
    if (!progress) return;
    const { phase, round, uncovered, weight, lowerBound } = progress;
    if (last?.phase === phase && last.round === round && last.uncovered === uncovered) return;
    if (last?.phase === 'forward' && uncovered < last.uncovered) {
      this.history.rounds.push({ layer: last.layer ?? 1, covered: last.uncovered - uncovered });
    }
    this.last = progress;
    if (weight === undefined || lowerBound === undefined) {
      this.onProgress?.(progress);
      return;
    }
    this.record({ weight, lowerBound });
    this.onProgress?.({ ...progress, gap: weight > lowerBound ? (weight - lowerBound) / weight : 0 });
  }

  /** Counts one more round of refinement, with the best cover and bound so far. */
  noteQuality({ weight, lowerBound }: Bounds): void {
    const round = this.last?.phase === 'refine' ? this.last.round + 1 : 0;
    this.note({ phase: 'refine', round, uncovered: 0, weight, lowerBound });
  }

  close(final: Bounds): History {
    this.record(final);
    return this.history;
  }

  private record({ weight, lowerBound }: Bounds): void {
    const { improvements } = this.history;
    const previous = improvements.at(-1);
    if (previous?.weight === weight && previous.lowerBound === lowerBound) return;
    improvements.push({ seconds: (Date.now() - this.startedAt) / 1000, weight, lowerBound });
  }
}
