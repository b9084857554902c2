// The names of the formats in `registry.ts`, for code that checks a name and should not load every reader.
export const OUTPUT_FORMATS = [
  'json',
  'csv',
  'tsv',
  'lcov',
  'orlib',
  'rail',
  'steiner',
  'fimi',
  'dimacs',
  'pace-gr',
  'pace-ds',
  'metis',
  'snap',
  'mtx',
  'pace-hgr',
  'hmetis',
  'binary',
  'lp',
  'mps',
] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

export const FORMATS = [
  ...OUTPUT_FORMATS,
  'parquet',
  'jsonl',
  'xlsx',
  'gmt',
  'coverage-py',
  'adjlist',
  'weighted-sets',
  'weighted-fimi',
] as const;
export type FormatName = (typeof FORMATS)[number];
