// The formats. Each says how to tell it by its content, how to read it, and perhaps how to split it and to write it.
// A new format is a file, an entry here, and its name in `format-names.ts`.
import type { Instance } from '../model/instance.ts';
import { isBinary } from './binary/layout.ts';
import { readBinary } from './binary/read.ts';
import type { FormatName, OutputFormat } from './format-names.ts';
import { looksLikeGmt, readGmt } from './gmt.ts';
import { copies } from './input/chunks.ts';
import { refuseForeignText } from './input/foreign.ts';
import type { Input } from './input/input.ts';
import { labelledGraphFormat } from './numeric/edge-marks.ts';
import { bannerOf } from './numeric/mtx.ts';
import { type NumericFormat, readNumeric } from './numeric/read.ts';
import type { Sample } from './numeric/sample.ts';
import type { ReadOptions } from './options.ts';
import * as sniff from './sniff.ts';
import type { TableKind } from './tables/open.ts';
import type { Writer } from './write/writer.ts';

/** Tests of a file's start, in three rounds. Within a round, the first format that passes wins. */
export interface Sniffers {
  /** The first bytes, unpacked. */
  bytes?(head: Buffer, options: ReadOptions): boolean;
  /** The start of the text, for what is no list of lines. */
  document?(start: string, options: ReadOptions): boolean;
  /** The first lines that are no comments. */
  lines?(sample: Sample, options: ReadOptions): boolean;
}

export interface Format {
  /** Without it, only a trial of the whole file can tell the format: see `numeric/trial.ts`. */
  readonly sniff?: Sniffers;
  read(input: Input, options: ReadOptions): Promise<Instance>;
  /** How ranges of its bytes are read apart: by `split.ts` if its ids are numbers, and else by `split-labelled/`. */
  readonly split?: 'numbered' | 'table' | 'edge-list';
  write?(): Promise<Writer>;
}

function numeric(name: NumericFormat, lines?: Sniffers['lines']): Format {
  return { sniff: lines && { lines }, read: async (input) => readNumeric(name, await input.numericFile(name)) };
}

const numbered = (name: NumericFormat, lines?: Sniffers['lines']): Format => ({
  ...numeric(name, lines),
  split: 'numbered',
});

const declared = (name: NumericFormat): Format =>
  numbered(name, (sample, { problem }) => sniff.declaredGraphFormat(sample, problem) === name);

const edgeList = (name: NumericFormat): Format =>
  numeric(
    name,
    (sample, options) => !sniff.isSurelyTable(sample, options) && labelledGraphFormat(sample, options.problem) === name,
  );

// The writers and most readers are loaded on first use, since start-up is most of what a small file costs.
const writer = (name: keyof typeof import('./write/writers.ts')) => async (): Promise<Writer> =>
  (await import('./write/writers.ts'))[name];

const tableOf =
  (kind: TableKind): Format['read'] =>
  async (input, options) => {
    const [{ readTable }, { openGrid }] = await Promise.all([import('./tables/read.ts'), import('./tables/open.ts')]);
    if (kind === 'text') await input.sample();
    return readTable(await openGrid(input, kind, options), options);
  };

const readJson: Format['read'] = async (input, options) =>
  sniff.isTableOfRecords(await input.start(), options)
    ? tableOf('json')(input, options)
    : (await import('./json/read.ts')).readJson(copies(await input.text()), options);

const readCoveragePy: Format['read'] = async (input, options) =>
  sniff.isSqlite(await input.head())
    ? (await import('./suites/coverage-database.ts')).readDatabase(input.bytes, options)
    : (await import('./suites/reports.ts')).readPythonReport(await input.text(), options);

const program =
  (name: 'lp' | 'mps'): Format['read'] =>
  async (input, options) =>
    (await import('./mip/read.ts')).readProgram(name, await input.text(), options);

export const REGISTRY: Readonly<Record<FormatName, Format> & Record<OutputFormat, Required<Pick<Format, 'write'>>>> = {
  binary: {
    sniff: { bytes: isBinary },
    read: ({ bytes, size }, { problem }) => readBinary(bytes, size, problem),
    split: 'numbered',
    write: writer('binary'),
  },
  xlsx: {
    sniff: { bytes: sniff.isZip },
    read: async ({ bytes }, options) => (await import('./workbook/read.ts')).readWorkbook(bytes, options),
  },
  parquet: { sniff: { bytes: sniff.isParquet }, read: tableOf('parquet'), split: 'table' },
  jsonl: { read: tableOf('jsonl'), split: 'table' },
  'coverage-py': { sniff: { bytes: sniff.isSqlite, document: sniff.isPythonReport }, read: readCoveragePy },
  json: { sniff: { document: sniff.startsLikeJson }, read: readJson, write: writer('json') },
  lp: { sniff: { document: sniff.isLp }, read: program('lp'), write: writer('lp') },
  mps: { sniff: { document: sniff.isMps }, read: program('mps'), write: writer('mps') },
  gmt: {
    sniff: { document: (start, options) => !sniff.asksForTable(options) && looksLikeGmt(start, options) },
    read: async (input, options) => readGmt(await input.text(), options),
  },
  mtx: { ...numbered('mtx', (sample) => bannerOf(sample) !== undefined), write: writer('mtx') },
  lcov: {
    sniff: { lines: ({ words }) => /^(TN|SF):/.test(words[0] ?? '') },
    read: async (input, options) => (await import('./suites/lcov.ts')).readLcov(await input.text(), options),
    write: writer('lcov'),
  },
  'pace-hgr': { ...declared('pace-hgr'), write: writer('paceHgr') },
  'pace-ds': { ...declared('pace-ds'), write: writer('paceDs') },
  'pace-gr': { ...declared('pace-gr'), write: writer('paceGr') },
  dimacs: { ...declared('dimacs'), write: writer('dimacs') },
  snap: { ...edgeList('snap'), split: 'edge-list', write: writer('snap') },
  adjlist: edgeList('adjlist'),
  csv: { sniff: { lines: sniff.isTable }, read: tableOf('text'), split: 'table', write: writer('csv') },
  tsv: { read: tableOf('text'), split: 'table', write: writer('tsv') },
  orlib: { ...numeric('orlib'), write: writer('orlib') },
  rail: { ...numbered('rail'), write: writer('rail') },
  steiner: { ...numbered('steiner'), write: writer('steiner') },
  metis: { ...numbered('metis'), write: writer('metis') },
  hmetis: { ...numbered('hmetis'), write: writer('hmetis') },
  fimi: { ...numeric('fimi'), write: writer('fimi') },
  'weighted-sets': numbered('weighted-sets'),
  'weighted-fimi': numeric('weighted-fimi'),
};

/** The first format that passes one round's test. */
export function sniffed(passes: (sniffers: Sniffers) => boolean | undefined): FormatName | undefined {
  return (Object.keys(REGISTRY) as FormatName[]).find((name) => passes(REGISTRY[name].sniff ?? {}));
}

/** The format that the option names, or that the content shows. Undefined for bare numbers, which need a trial. */
export async function identify(input: Input, options: ReadOptions): Promise<FormatName | undefined> {
  const head = await input.head();
  const stored = sniffed(({ bytes }) => bytes?.(head, options));
  if (stored === 'xlsx') return stored;
  if (options.format ?? stored) return options.format ?? stored;
  if (await input.isJsonLines()) return 'jsonl';
  const start = await input.start();
  refuseForeignText(start);
  const document = sniffed((sniffers) => sniffers.document?.(start, options));
  if (document) return document;
  const sample = await input.sample();
  return sniffed(({ lines }) => lines?.(sample, options));
}
