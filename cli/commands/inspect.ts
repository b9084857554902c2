import { badOption } from '../../core/base/errors.ts';
import { noteTexts } from '../../core/base/notes.ts';
import { type Inspection, inspectInstance, type SetSample } from '../../core/inspect.ts';
import { readingOf } from '../../core/model/reading.ts';
import { formatCount, printable } from '../../report/words.ts';
import { solveSettings } from '../flags.ts';
import { type CommonFlags, withInstance } from '../input.ts';
import { readOptions } from '../read-options.ts';
import { noteText } from '../summary.ts';
import { print, say } from '../terminal.ts';

const MAX_LABEL_WIDTH = 32;
const MODELS = { demand: 'demands', partial: 'a share to cover', budget: 'a budget' } as const;

const some = (ids: readonly string[], count: number): string =>
  ids.join(', ') + (count > ids.length ? ` and ${formatCount(count - ids.length)} more` : '');

function facts({ format, problem, model, rules, instance, constraints, structure }: Inspection): string[] {
  const counts = [
    ...Object.entries(instance),
    ...Object.entries(constraints).filter(([, count]) => count > 0),
    ...Object.entries(structure ?? {}),
  ];
  const rows = [
    ['format', format],
    ['problem', model === 'plain' ? problem : `${problem}, with ${MODELS[model]}`],
    ...(rules ? [['rules', rules.join(', ')]] : []),
    ...counts.map(([name, count]) => [name, formatCount(count)]),
  ];
  return rows.map(([name, value]) => `${name.padEnd(10)}${value}`);
}

/** A title over rows of two aligned parts; nothing if there are no rows. */
function section(title: string, rows: readonly (readonly [string, string])[]): string[] {
  const width = Math.min(MAX_LABEL_WIDTH, Math.max(...rows.map(([label]) => label.length)));
  return rows.length > 0
    ? ['', title, ...rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`.trimEnd())]
    : [];
}

const setRow = ({ id, weight, size, elements }: SetSample): [string, string] => [
  `${id} (${weight})`,
  size === 0 ? 'nothing' : some(elements ?? [], size ?? 0),
];

function uncoverableLines({ uncoverable, model }: Inspection): string[] {
  if (!uncoverable) return [];
  const names = some(uncoverable.elements, uncoverable.count);
  if (model === 'partial' || model === 'budget') return ['', `No set that may be chosen holds ${names}.`];
  const cause = model === 'demand' ? 'too few sets that may be chosen hold' : 'no set that may be chosen holds';
  const capping = model === 'demand' ? ['--cap-demands gives each as many sets as hold it.'] : [];
  return ['', `No cover exists: ${cause} ${names}.`, ...capping, '--skip-uncoverable leaves such elements out.'];
}

function inspectionLines(found: Inspection): string[] {
  return [
    ...facts(found),
    ...section(
      'Columns',
      (found.columns ?? []).map(({ header, role }) => [header, role]),
    ),
    ...section('First sets, with their weights', found.firstSets.map(setRow)),
    ...(found.notes.length > 0 ? ['', 'Notes', ...found.notes.map((note) => `  ${note}`)] : []),
    ...uncoverableLines(found),
  ];
}

async function printSchema(file: string, flags: CommonFlags): Promise<void> {
  const instance = await withInstance(file, await readOptions({ ...flags, schema: undefined }), flags, (read) => read);
  if (!instance.tables) {
    throw badOption(`found --schema, expected it only with a table, and this is ${instance.format}`);
  }
  for (const note of noteTexts(instance.notes)) say(noteText(note));
  return print(`${JSON.stringify(readingOf(instance.tables).schema, null, 2)}\n`);
}

export async function inspect(file: string, flags: CommonFlags): Promise<void> {
  if (flags.schema === true) return printSchema(file, flags);
  const settings = solveSettings(flags);
  const found = await withInstance(file, await readOptions(flags), flags, (instance, { display }) => {
    display.show({ phase: 'layers' });
    return inspectInstance(instance, settings);
  });
  return print(
    flags.json ? `${JSON.stringify(found, null, 2)}\n` : inspectionLines(found).map((line) => `${printable(line)}\n`),
  );
}
