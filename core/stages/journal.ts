import type { Quality } from '../certificate/quality.ts';
import { provenOf, type ResultSummary } from '../result/summary.ts';
import { type History, type Progress, refinementProgress } from '../steps/progress.ts';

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
    if (weight !== undefined && lowerBound !== undefined) this.record({ weight, lowerBound });
    this.onProgress?.(progress);
  }

  /** Counts one more round of refinement, with the best choice and bound so far. */
  noteQuality(quality: Quality, uncovered: number): void {
    this.note(refinementProgress(this.last?.phase === 'refine' ? this.last.round + 1 : 0, quality, uncovered));
  }

  /** The history has weights and their bounds, so it stays empty under a budget. */
  close(summary: ResultSummary): History {
    if (summary.budget === undefined) this.record({ weight: summary.weight, lowerBound: provenOf(summary).lowerBound });
    return this.history;
  }

  private record({ weight, lowerBound }: Bounds): void {
    const { improvements } = this.history;
    const previous = improvements.at(-1);
    if (previous?.weight === weight && previous.lowerBound === lowerBound) return;
    improvements.push({ seconds: (Date.now() - this.startedAt) / 1000, weight, lowerBound });
  }
}
