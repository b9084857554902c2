// The error for a file in which no table is found, with each way in that may apply.
import { InputError } from '../../../base/errors.ts';
import { joined, option, type Phrase, phrase } from '../../../base/phrase.ts';
import { isGraphProblem } from '../../build.ts';
import { quote, quoteSome } from '../../faults.ts';
import type { ReadOptions } from '../../options.ts';
import type { Grid, Start } from '../cells/grid.ts';
import type { Draft } from './draft.ts';

/** Nothing in the file looks like a table, as opposed to a table with a fault. */
export class NoTableError extends InputError {}

/** What to do about a first row that is no header that we know, for each thing that it may be. */
function remediesFor({ problem }: ReadOptions, draft: Draft | undefined): Phrase[] {
  const lacking = phrase`add one, or say ${option('header', false)}`;
  if (isGraphProblem(problem))
    return [lacking, phrase`name other columns with ${option('sourceColumn')} and ${option('targetColumn')}`];
  const naming = phrase`name other columns with ${option('setColumn')} and ${option('elementColumn')}`;
  if (draft?.sample.start.sheet !== undefined) return [lacking, naming];
  const isEven = draft?.sample.allRows.every(({ cells }) => cells.length === draft.sample.columns.length);
  const asLines = isEven
    ? [phrase`say ${option('problem', 'vertex-cover')} or dominating-set if each line is an edge`]
    : [
        'add the header "set,elements" if each line is an id and then its elements',
        phrase`give an unusual delimiter with ${option('delimiter')}, or a format that is no table with ${option('format')}`,
      ];
  return [lacking, ...(draft?.sample.start.header.length === 0 ? [] : [naming]), ...asLines];
}

export function noTable(grid: Grid, start: Start | undefined, expected: Phrase): NoTableError {
  const { text, line } = grid.firstLines.find((each) => each.line === start?.line) ??
    grid.firstLines[0] ?? { text: '', line: 1 };
  return new NoTableError(phrase`found ${text === '' ? 'no table' : quote(text)}, expected ${expected}`, { line });
}

export function expectedHeader(options: ReadOptions, draft?: Draft): Phrase {
  const named = [options.setColumn, options.elementColumn, options.sourceColumn, options.targetColumn].filter(
    (name) => name !== undefined,
  );
  if (named.length > 1) return `a header with the columns ${quoteSome(named)}`;
  if (options.places !== undefined)
    return phrase`coordinates for ${option('places')}: the columns latitude and longitude, or x and y`;
  const example =
    options.within === undefined
      ? '"set,element,weight" or "source,target"'
      : '"site,place,distance" or "site,latitude,longitude"';
  return phrase`a header such as ${example}: ${joined(remediesFor(options, draft), '; or ')}`;
}
