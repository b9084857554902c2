// The formats that are read and written, as `--format` and `--to` spell them.
export const FORMATS = [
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
] as const;
export type Format = (typeof FORMATS)[number];

export const OUTPUT_FORMATS = [...FORMATS, 'lp', 'mps'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];
