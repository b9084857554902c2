// An option that the input has no use for shows that it is not what the user takes it for. It is refused or noted.
import { badOption } from '../../base/errors.ts';
import { guess, type Note } from '../../base/notes.ts';
import { option, type Phrase, phrase } from '../../base/phrase.ts';
import type { Instance } from '../../model/instance.ts';
import { isMatrix, type Schemas } from '../../model/schema.ts';
import { isGraphProblem } from '../build.ts';
import { quote } from '../faults.ts';
import { OPTION_NAMES, type OptionName, READ_OPTIONS, type ReadOptions, RULE_OPTIONS, type Use } from '../options.ts';
import { foldHeader } from '../tables/cells/row.ts';
import { headerOf } from '../tables/faults.ts';

type Described = Pick<Instance, 'format' | 'problem'> & { readonly schemas: Schemas; readonly isFolder?: boolean };

const hasSecondFile = ({ weights, places, values, demandFile }: ReadOptions): boolean =>
  (weights ?? places ?? values ?? demandFile) !== undefined;
const hasTable = ({ schemas }: Described): boolean => Object.keys(schemas).length > 0;

const USES: Readonly<Record<Use, readonly [name: string, fits: (input: Described, options: ReadOptions) => boolean]>> =
  {
    text: ['text', ({ format }, options) => !['binary', 'xlsx', 'parquet'].includes(format) || hasSecondFile(options)],
    table: ['a table', ({ schemas }) => schemas.input !== undefined],
    'some table': ['a table', hasTable],
    'delimited text': ['delimited text', ({ schemas }) => Object.values(schemas).some(({ delimiter }) => delimiter)],
    column: ['a table', hasTable],
    lists: ['a table of pairs or of edges', ({ schemas }) => ['pairs', 'edges'].includes(schemas.input?.layout ?? '')],
    matrix: [
      'a matrix in a table or in JSON',
      ({ format, schemas: { input } }) => (input ? isMatrix(input.layout) : format === 'json'),
    ],
    workbook: ['a workbook', ({ schemas }) => Object.values(schemas).some(({ sheet }) => sheet !== undefined)],
    folder: ['a folder', ({ isFolder }) => isFolder === true],
    graph: [
      "a graph's edges",
      ({ problem, format, schemas }) =>
        (isGraphProblem(problem) && format !== 'binary') || schemas.input?.layout === 'trips',
    ],
    coverage: ['coverage data', ({ format }) => ['lcov', 'coverage-py', 'folder'].includes(format)],
  };

/** The options on which inference rests. A schema that is given has settled them. */
export const shapesSchema = (name: OptionName): boolean =>
  READ_OPTIONS[name].use === 'column' ||
  ['delimiter', 'header', 'decimal', 'sheet', 'rows', 'listSeparator'].includes(name);

/** The headers that an option names, and that no table has a column or a row of for that purpose. */
function unusedHeaders(name: OptionName, given: readonly string[], schemas: Schemas): string[] {
  const role = name === 'ignoreColumns' ? 'unused' : name.replace(/Column$/, '');
  const tables = Object.values(schemas);
  if (name === 'weightColumn' && given[0] === 'none') return [];
  // With a set cover's problem, the ends of edges are the sets and the elements.
  const roles = [role, { source: 'set', target: 'element' }[role]];
  const headers = tables.flatMap(({ columns, rows }) => [
    ...columns.filter((column) => roles.includes(column.role)).map(headerOf),
    ...rows.filter((row) => roles.includes(row.role)).map(({ label }) => label),
  ]);
  const used = new Set(headers.map(foldHeader));
  return given.filter((text) => !used.has(foldHeader(text)) && !used.has(foldHeader(text.replace(/=.*/s, ''))));
}

function findingOn(name: OptionName, input: Described, options: ReadOptions): Phrase | undefined {
  const { use, isRefusedElsewhere } = READ_OPTIONS[name];
  const value = options[name];
  const named = option(name, value === false ? value : undefined);
  const [kind, fits] = USES[use as Use];
  if (!fits(input, options)) {
    const isRefused = isRefusedElsewhere && value !== false && !(name === 'sheet' && hasSecondFile(options));
    if (!isRefused) return phrase`${named} is not used: it is for ${kind}, and this is ${input.format}.`;
    throw badOption(phrase`found ${named}, expected it only with ${kind}, and this is ${input.format}`);
  }
  if (use !== 'column')
    return options.schemas?.input && shapesSchema(name)
      ? phrase`${named} is not used, as the schema settles that.`
      : undefined;
  const [unused] = unusedHeaders(name, [value as string | string[]].flat(), input.schemas);
  if (unused === undefined) return undefined;
  const finding = phrase`${option(name, quote(unused))} is not used: no table has such a column where it would apply`;
  // An answer without one of its rules would be an answer to another question.
  if (name in RULE_OPTIONS) throw badOption(finding);
  return phrase`${finding}.`;
}

/** Throws for an option that is refused, and returns notes on the others that played no part. */
export function unusedOptionNotes(input: Described, options: ReadOptions): Note[] {
  const isOff = (name: OptionName): boolean =>
    options[name] === undefined ||
    (name === 'branches' && !options.branches) ||
    (name === 'header' && options.header === true);
  const notes = OPTION_NAMES.filter((name) => READ_OPTIONS[name].use && !isOff(name)).flatMap((name) => {
    const finding = findingOn(name, input, options);
    if (!finding) return [];
    // A flag beside the schema that it helped to make changes nothing, whatever it says.
    const isSettled = options.schemas?.input !== undefined && READ_OPTIONS[name].use !== 'column' && shapesSchema(name);
    return [{ ...guess(`unused ${name}`, finding), isGuess: !isSettled }];
  });
  const isMisnamed = input.format === 'xlsx' && (options.format ?? 'xlsx') !== 'xlsx';
  return isMisnamed
    ? [
        ...notes,
        guess('unused format', phrase`${option('format', options.format)} is not used, as this is a workbook.`),
      ]
    : notes;
}
