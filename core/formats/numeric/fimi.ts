// FIMI: no header, and a line of labels for each set. Numbering them needs all earlier lines, so it never splits.
import { IntList } from '../../base/arrays.ts';
import { guess, type Note } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Rows } from '../../base/rows.ts';
import type { Problem } from '../../model/instance.ts';
import { buildInstance } from '../build.ts';
import { chooseProblem, mismatch, quote } from '../faults.ts';
import { unitWeights, WeightList } from '../weight-list.ts';
import { IF_EDGES, mayBeNeighbours } from './doubts.ts';
import { Labels } from './labels.ts';
import type { NumericFile, Reader } from './reader.ts';
import { reserveFor, roomFor } from './records.ts';
import { filledRows } from './sample.ts';

/** A first line that may count the others is refused if it counts their labels too, and else noted. */
function notesOn({ sample, isNamed, problem }: NumericFile, { start, items }: Rows): Note[] {
  const { words, rows, line } = sample;
  const lineCount = start.length - 1;
  const counts = words.length <= 2 && lineCount > 3 ? words.map(Number) : [];
  if (counts.includes(lineCount - 1)) {
    const labelCount = new Set(items.subarray(start[1])).size;
    if (!isNamed && counts.length === 2 && counts[0] * counts[1] === (lineCount - 1) * labelCount) {
      const remedy = phrase`this line deleted if it counts the sets and elements, and ${option('format', 'fimi')} in either case`;
      throw mismatch(quote(words.join(' ')), remedy, line);
    }
    return [
      guess(
        'first-line',
        `The first line, ${quote(words.join(' '))}, is read like the others: delete it if it counts them.`,
        line,
      ),
    ];
  }
  const areTriples = words.length === 3 && lineCount > 1 && rows.every(({ length }) => length === 3 || length === 0);
  if (isNamed || problem) return [];
  if (areTriples)
    return [guess('lines-as-sets', phrase`Each line of three numbers is read as a set: add ${IF_EDGES}.`)];
  if (lineCount < 4 || !mayBeNeighbours(filledRows(sample))) return [];
  return [
    guess(
      'lines-as-sets',
      phrase`Each line is read as a set: add ${option('format', 'adjlist')} if each is a vertex and its neighbours.`,
    ),
  ];
}

/** Each line is a set of items: to be chosen, or in a hitting set to be hit. In `weighted-fimi` its weight comes first. */
export function fimiReader(format: 'fimi' | 'weighted-fimi', file: NumericFile): Reader {
  const isWeighted = format === 'weighted-fimi';
  const problems: readonly Problem[] = isWeighted ? ['set-cover'] : ['set-cover', 'hitting-set'];
  const problem = chooseProblem(format, problems, file.problem);
  const labels = new Labels(format, file.allowsText);
  const weights = new WeightList();
  const items = new IntList(roomFor(file.bytes, file.bytes));
  const start = new IntList();
  start.push(0);
  return {
    add(lines) {
      reserveFor(items, lines);
      for (let line = 0; line < lines.count; line++) {
        if (!lines.holdsData(line)) continue;
        let at = lines.start[line];
        if (isWeighted) weights.push(lines.weight(at++, line));
        for (; at < lines.start[line + 1]; at++) items.push(labels.intern(lines, line, at));
        start.push(items.length);
      }
    },
    finish() {
      const rows = { start: start.view(), items: items.view() };
      const description = { format, problem, notes: notesOn(file, rows) };
      const instance =
        problem === 'hitting-set'
          ? buildInstance(
              unitWeights(labels.size),
              { layout: 'elements', rows },
              { ...description, setNames: labels.names() },
            )
          : buildInstance(
              isWeighted ? weights.view() : unitWeights(start.length - 1),
              { layout: 'sets', rows, elementCount: labels.size },
              { ...description, elementNames: labels.names() },
            );
      return { instance, hasRepeats: false };
    },
  };
}
