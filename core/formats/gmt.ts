// Gene sets, in the Broad Institute's GMT format: a name, a description and the genes, with tabs between them.
import { IntList } from '../base/arrays.ts';
import { guess, type Note } from '../base/notes.ts';
import { option, phrase } from '../base/phrase.ts';
import type { Instance } from '../model/instance.ts';
import { NameTable } from '../model/name-table.ts';
import { buildInstance } from './build.ts';
import { chooseProblem, mismatch, quote } from './faults.ts';
import type { Chunks } from './input/chunks.ts';
import { forEachLine } from './input/whole-lines.ts';
import type { ReadOptions } from './options.ts';
import { unitWeights } from './weight-list.ts';

const JUDGED_LINES = 20;

const isNamedGmt = ({ name = '' }: ReadOptions): boolean => /\.gmt(\.gz)?$/i.test(name);
const isLink = (cell: string): boolean => /^(https?:\/\/|www\.|na$)/i.test(cell);

/** Some people type a header above the sets, such as "set" and "elements". */
const isHeader = (cells: readonly string[]): boolean =>
  cells.length <= 3 &&
  /^(gene ?_?)?(set|name|id|term|pathway)/i.test(cells[0]) &&
  /^(element|gene|desc|member|item)\w*$/i.test(cells[1] ?? '');

/** `start` is the start of the text. Descriptions are links, or else prose or nothing beside ids that have no spaces. */
export function looksLikeGmt(start: string, options: ReadOptions): boolean {
  if (isNamedGmt(options)) return start.includes('\t');
  const all = start
    .split(/\r\n?|\n/, JUDGED_LINES)
    .filter((line) => line.trim() !== '')
    .map((line) => line.trimEnd().split('\t'));
  const hasHeader = all.length > 1 && isHeader(all[0]);
  // The last line may be cut short.
  const lines = all.slice(Number(hasHeader)).filter((cells, i, { length }) => cells.length > 2 || i < length - 1);
  if (lines.length === 0 || lines.some((cells) => cells.length < 3)) return false;
  if (hasHeader && lines.every(({ length }) => length <= all[0].length)) return false;
  if (lines.every((cells) => isLink(cells[1]))) return true;
  const isDescribed = ([, description, ...genes]: string[]): boolean =>
    /^$| /.test(description) && genes.every((gene) => /^\S+$/.test(gene));
  return !hasHeader && lines.every(isDescribed) && new Set(lines.map(({ length }) => length)).size > 1;
}

export async function readGmt(text: Chunks, options: ReadOptions): Promise<Instance> {
  const problem = chooseProblem('gmt', ['set-cover'], options.problem);
  const [sets, genes] = [new NameTable(), new NameTable()];
  const items = new IntList();
  const notes: Note[] = [];
  if (options.format === undefined && !isNamedGmt(options)) {
    notes.push(
      guess(
        'gmt',
        phrase`The file is read as GMT gene sets, whose second cell is a description; ${option('format', 'gmt')} confirms that.`,
      ),
    );
  }
  await forEachLine(text, (content, line) => {
    if (content.trim() === '') return;
    const cells = content.split('\t').map((cell) => cell.trim());
    if (line === 1 && isHeader(cells)) {
      notes.push(
        guess(
          'title',
          `Line 1, ${quote(content)}, is taken for a header, which GMT does not have, and is left out.`,
          line,
        ),
      );
      return;
    }
    if (cells.length < 2 || cells[0] === '')
      throw mismatch(quote(content), 'a name, a description and the genes, with tabs between them', line);
    const known = sets.size;
    const set = sets.intern(cells[0]);
    if (set < known) throw mismatch(`the set ${quote(cells[0])} again`, 'each name once', line);
    for (const gene of cells.slice(2).filter(Boolean)) {
      items.push(genes.intern(gene));
      items.push(set);
    }
  });
  const pairs = { layout: 'pairs', items: items.view(), elementCount: genes.size } as const;
  return buildInstance(unitWeights(sets.size), pairs, {
    format: 'gmt',
    problem,
    setNames: sets.names(),
    elementNames: genes.names(),
    notes,
  });
}
