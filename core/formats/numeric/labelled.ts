// SNAP and FIMI: no header, and ids that are labels. Numbering them needs all earlier lines, so these never split.
import { IntList } from '../../base/arrays.ts';
import type { Problem } from '../../model/instance.ts';
import { buildInstance, GRAPH_PROBLEMS, graphLayout, type SpelledInstance } from '../build.ts';
import { chooseProblem } from '../faults.ts';
import { unitWeights } from '../weight-list.ts';
import { Labels } from './labels.ts';
import type { Lines } from './lines.ts';
import type { Reader } from './reader.ts';
import { reserveFor, roomFor } from './records.ts';

export const FIMI_PROBLEMS: readonly Problem[] = ['set-cover', 'hitting-set'];

export interface LabelledSettings {
  readonly problem?: Problem;
  readonly allowsText: boolean;
  /** About how long the file is. */
  readonly bytes: number;
}

/** Each line is an edge. Further columns, such as weights or times, are ignored, but every line must have them. */
export function snapReader({ problem: asked, allowsText, bytes }: LabelledSettings): Reader {
  const problem = chooseProblem('snap', GRAPH_PROBLEMS, asked);
  const vertices = new Labels(allowsText);
  const ends = new IntList(roomFor(bytes, bytes));
  let columns = 0;
  return {
    add(lines) {
      reserveFor(ends, lines);
      for (let line = 0; line < lines.count; line++) {
        if (!lines.holdsData(line)) continue;
        const first = lines.start[line];
        const width = lines.start[line + 1] - first;
        columns ||= Math.max(2, width);
        if (width !== columns) throw lines.unexpected(line, columns > 2 ? `${columns} columns` : 'an edge "u v"');
        ends.push(vertices.intern(lines, line, first));
        ends.push(vertices.intern(lines, line, first + 1));
      }
    },
    finish() {
      const edges = { layout: graphLayout(problem), items: ends.view() };
      const description = { format: 'snap', problem, setNames: vertices.names() };
      return { instance: buildInstance(unitWeights(vertices.size), edges, description), hasRepeats: false };
    },
  };
}

/** Each line is a set of items: to be chosen, or in a hitting set to be hit. */
export function fimiReader({ problem: asked, allowsText, bytes }: LabelledSettings): Reader {
  const problem = chooseProblem('fimi', FIMI_PROBLEMS, asked);
  const labels = new Labels(allowsText);
  const items = new IntList(roomFor(bytes, bytes));
  const start = new IntList();
  start.push(0);
  const build = (): SpelledInstance => {
    const rows = { start: start.view(), items: items.view() };
    if (problem === 'hitting-set') {
      const description = { format: 'fimi', problem, setNames: labels.names() };
      return buildInstance(unitWeights(labels.size), { layout: 'elements', rows }, description);
    }
    const sets = { layout: 'sets', rows, elementCount: labels.size } as const;
    return buildInstance(unitWeights(start.length - 1), sets, {
      format: 'fimi',
      problem,
      elementNames: labels.names(),
    });
  };
  return {
    add(lines: Lines) {
      reserveFor(items, lines);
      for (let line = 0; line < lines.count; line++) {
        if (!lines.holdsData(line)) continue;
        for (let i = lines.start[line]; i < lines.start[line + 1]; i++) items.push(labels.intern(lines, line, i));
        start.push(items.length);
      }
    },
    finish: () => ({ instance: build(), hasRepeats: false }),
  };
}
