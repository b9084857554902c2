// Libraries that few runs need. Each group is a bundle of its own beside the command, which would start slower for
// holding it. As dependencies they would be installed whole: the AWS SDK alone is over 30 MB that way.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { bundle, replaceFile, root } from './bundle.mjs';

const GROUPS = {
  aws: ['@aws-sdk/client-lambda', '@aws-sdk/client-s3', '@aws-sdk/client-sfn', '@aws-sdk/lib-storage'],
  'aws-logs': ['@aws-sdk/client-cloudwatch-logs'],
  encodings: ['iconv-lite'],
  highs: ['highs'],
  parquet: [
    ...['column', 'convert', 'datapage', 'delta', 'encoding', 'metadata', 'thrift'].map(
      (name) => `hyparquet/src/${name}.js`,
    ),
    'hysnappy',
  ],
  'parquet-writer': ['hyparquet-writer'],
  sqlite: ['sql.js/dist/sql-wasm-inline.js'],
  workbooks: ['saxen', 'yauzl'],
  zstd: ['zstddec/stream'],
};

const fileOf = (group) => `vendor/${group}.js`;
const groupOf = (name) => Object.keys(GROUPS).find((group) => GROUPS[group].includes(name));

/** An esbuild plugin, with which an import of one of these libraries loads its group. */
export const loadOnDemand = {
  name: 'on-demand',
  setup(build) {
    build.onResolve({ filter: /^\.\/vendor\// }, ({ path }) => ({ path, external: true }));
    build.onResolve({ filter: /^[^.]/ }, ({ path }) => groupOf(path) && { path, namespace: 'on-demand' });
    build.onLoad({ filter: /./, namespace: 'on-demand' }, ({ path }) => ({
      contents: `module.exports = require('./${fileOf(groupOf(path))}')['${path}'];`,
    }));
  },
};

function buildGroup([group, names]) {
  const contents = names.map((name) => `exports['${name}'] = require('${name}');`).join('\n');
  return bundle({ stdin: { contents, resolveDir: root }, outfile: `dist/${fileOf(group)}`, minify: true });
}

/** HiGHS looks for its WebAssembly beside its bundle. */
export const HIGHS_FILES = [fileOf('highs'), 'vendor/highs.wasm'];

export function buildOnDemand() {
  replaceFile(
    join(root, 'dist', HIGHS_FILES[1]),
    readFileSync(createRequire(import.meta.url).resolve('highs/runtime')),
  );
  return Promise.all(Object.entries(GROUPS).map(buildGroup));
}
