// Long tables: a row for each pair of a set and an element, for each edge of a graph, or for each trip.
import { badOption } from '../../../base/errors.ts';
import { option, phrase } from '../../../base/phrase.ts';
import type { Layout } from '../../../model/schema.ts';
import { isGraphProblem } from '../../build.ts';
import { isNumber } from '../cells/amounts.ts';
import { isRecords } from '../cells/records.ts';
import { ROLES } from '../roles.ts';
import type { Draft } from './draft.ts';
import type { IdColumns } from './ids.ts';
import { inferLists } from './lists.ts';
import { claimCompared, claimWeightOfPairs, namedDistances } from './measures.ts';
import type { Column } from './profile.ts';
import { NEIGHBOURS, PARTS_OF_FILES } from './words.ts';

const endsInS = ({ name }: Column): boolean => /s$/i.test(name);

/** `item1, item2, item3`: the columns after the first hold more elements. */
function claimMoreElements(draft: Draft, element: Column): void {
  const family = ({ stem }: Column): string => stem.replace(/\d+$/, '');
  if (family(element) === element.stem) return;
  for (const column of draft.free()) if (family(column) === family(element)) draft.claim(column, 'element', 'word');
}

/** Under a plural, the last column may go on to the right. That goes with one row for each of the other ids. */
function inferRagged(draft: Draft, last: Column, other: Column): void {
  const isLast = draft.sample.columns.findLast(({ name }) => name !== '') === last;
  const goesOn = last.rows.find(({ cells }) => cells[last.index + 1]);
  if (!isLast || !goesOn || !endsInS(last) || other.repeats) return;
  const what = last === draft.of('set') ? 'sets' : 'elements';
  const text = `The cells to the right of ${last.quoted} are read as more ${what}. An id that holds the delimiter needs quotes.`;
  draft.guess('ragged', text, goesOn.line);
  draft.refine(last, { isRagged: true });
  for (const column of draft.rest()) if (column.index > last.index) draft.claim(column, 'unused', 'shape');
}

/** In records, a NULL is no gap that merged cells have left. */
const mayHaveMergedCells = ({ sample }: Draft): boolean => !isRecords(sample.start);

/** Whether blanks stand where merged cells were: below an id, and with no id written twice running. */
function hasMergedCells(column: Column): boolean {
  const cells = column.rows.map((row) => column.cellIn(row));
  return cells[0] !== '' && cells.includes('') && !cells.some((cell, i) => cell !== '' && cell === cells[i - 1]);
}

function claimPairs(draft: Draft, { columns: [set, element], reasons }: IdColumns): Layout {
  draft.claim(set, 'set', reasons[0]);
  draft.claim(element, 'element', reasons[1]);
  // Where the elements come first, a blank beside one says that no set holds it.
  if (mayHaveMergedCells(draft) && set.index < element.index) draft.refine(set, { fillsDown: true });
  else if (mayHaveMergedCells(draft) && hasMergedCells(element)) draft.refine(element, { fillsDown: true });
  if (element.type === 'text' && element.values.filter(isNumber).length <= 1)
    draft.refine(element, { holdsWords: true });
  claimMoreElements(draft, element);
  if (element.is(PARTS_OF_FILES)) draft.claim(draft.find(ROLES.file.words), 'file', 'word');
  claimCompared(draft, set);
  claimWeightOfPairs(draft, set);
  const listsSets = endsInS(set) && !endsInS(element) && !draft.of('weight');
  const [listing, other] = listsSets ? [set, element] : [element, set];
  inferRagged(draft, listing, other);
  inferLists(draft, listing, other);
  return 'pairs';
}

/** Gephi writes Directed or Undirected under "Type". */
function saysDirection(column: Column): boolean {
  if (!column.is(['type'])) return column.is(ROLES.directed.words);
  return column.values.length > 0 && column.values.every((cell) => /^(un)?directed$/i.test(cell));
}

function claimEnds(draft: Draft, { columns: [source, target], reasons }: IdColumns): Layout {
  const { problem, within, weights, listSeparator } = draft.options;
  draft.claim(source, 'source', reasons[0], mayHaveMergedCells(draft) ? { fillsDown: true } : {});
  draft.claim(target, 'target', reasons[1]);
  draft.claim(draft.free().find(saysDirection), 'directed', 'word');
  claimCompared(draft, source);
  if (within !== undefined && !isGraphProblem(problem)) {
    claimWeightOfPairs(draft, source);
    return 'trips';
  }
  if (draft.of('weight') && weights === undefined) {
    const reason = phrase`${option('weightColumn')} would weigh edges: give the vertices' weights with ${option('weights')}`;
    throw badOption(reason);
  }
  // Distances suggest that no graph was meant.
  const [distance] = namedDistances(draft);
  if (distance && (problem ?? weights) === undefined) {
    const asGraph = phrase`${option('problem', 'vertex-cover')} or dominating-set for a graph of all the rows`;
    throw draft.fault(
      distance,
      phrase`to be told what the distances are for: ${option('within', 'R')} to serve every place from at most R away, or ${asGraph}`,
    );
  }
  if (listSeparator !== undefined || target.hasItems || target.isCalled(NEIGHBOURS)) {
    inferLists(draft, target, source);
    // A vertex may have no neighbour, which only a list can say.
    if (!draft.claims.some(({ column, separator }) => column === target && separator))
      draft.refine(target, { separator: '\n' });
  }
  return 'edges';
}

function noteGuess(draft: Draft, { are, columns: [first, second] }: IdColumns): void {
  if (are === 'ends') {
    const remedy = phrase`${option('sourceColumn')} and ${option('targetColumn')} confirm that, and ${option('header', false)} says that there is none`;
    draft.guess(
      'ids',
      phrase`${first.quoted} and ${second.quoted} are taken for the header, and not for an edge; ${remedy}.`,
    );
    return;
  }
  const taken = `${first.quoted} is taken for the sets and ${second.quoted} for the elements`;
  draft.guess('ids', phrase`${taken}; ${option('setColumn')} and ${option('elementColumn')} confirm or change that.`);
}

export function claimLongTable(draft: Draft, ids: IdColumns): Layout {
  const { problem, within } = draft.options;
  if (ids.isGuess) noteGuess(draft, ids);
  if (ids.are === 'ends' && (problem !== 'set-cover' || within !== undefined)) return claimEnds(draft, ids);
  draft.claims = draft.claims.filter(({ role }) => role !== 'source' && role !== 'target');
  return claimPairs(draft, ids);
}
