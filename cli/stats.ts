import type { Stats } from '../core/base/statistics.ts';
import { formatCount } from '../report/words.ts';
import { say } from './terminal.ts';

/** A table of the search's heuristics and reductions, the costliest first. */
export function sayStats(stats: Stats = {}): void {
  const rows = Object.entries(stats)
    .sort(([, a], [, b]) => b.work - a.work)
    .map(([method, { calls, work, gains }]) => [method, ...[calls, Math.round(work), gains].map(formatCount)]);
  if (rows.length === 0) {
    say('No heuristic or reduction ran.');
    return;
  }
  const table = [['method', 'calls', 'work', 'gains'], ...rows];
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
  for (const [method, ...counts] of table) {
    say([method.padEnd(widths[0]), ...counts.map((count, i) => count.padStart(widths[i + 1]))].join('  '));
  }
}
