// The formats that are read and written, as `--format` and `--to` spell them.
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

export const FORMATS = [...OUTPUT_FORMATS, 'xlsx', 'coverage-py', 'adjlist', 'weighted-sets', 'weighted-fimi'] as const;
export type Format = (typeof FORMATS)[number];
