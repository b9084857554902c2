// Builds dist/. --local leaves out the Lambdas and the construct; --package adds the notices and keeps nothing old.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildCloud } from './build-cloud.mjs';
import { bundle, bundledFiles, compile, replaceFile, root } from './bundle.mjs';
import { notices } from './notices.mjs';

const { values: flags } = parseArgs({
  options: { local: { type: 'boolean' }, package: { type: 'boolean' }, readable: { type: 'boolean' } },
});
const dist = join(root, 'dist');

/** The script and the style of report.html become a module, which loads the same from source and from any bundle. */
async function buildReportAssets() {
  const entryPoints = ['report/browser/page.ts', 'report/browser/page.css'];
  const files = await compile({ entryPoints, outdir: 'dist', format: 'iife', target: 'es2020', minify: true });
  const text = (extension) => files.find(({ path }) => path.endsWith(extension)).text;
  const assets = { script: `/*!\n${notices(bundledFiles)}*/\n${text('.js')}`, style: text('.css') };
  const lines = Object.entries(assets).map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};\n`);
  replaceFile(join(root, 'report/assets.generated.js'), lines.join(''));
}

/** The command, the library and their threads. Only the package's `dependencies` stay outside the bundles. */
function buildProgram() {
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return bundle({
    entryPoints: {
      cli: 'cli/main.ts',
      index: 'library/index.ts',
      worker: 'core/worker.ts',
    },
    outdir: 'dist',
    // Scanning the bundle is much of a small solve's time. --readable keeps the names, for profiles and stack traces.
    minify: !flags.readable,
    lineLimit: 500,
    external: Object.keys(dependencies),
    plugins: [{ name: 'sqlite', setup: (build) => build.onResolve({ filter: /^sql\.js\// }, () => SQLITE_BUNDLE) }],
  });
}

/** SQLite is twice the size of the command, which would start slower for holding it. */
const SQLITE_BUNDLE = { path: './sqlite.js', external: true };
const buildSqlite = () =>
  bundle({ entryPoints: { sqlite: 'sql.js/dist/sql-wasm-inline.js' }, outdir: 'dist', minify: true });

if (flags.package) rmSync(dist, { recursive: true, force: true });
replaceFile(join(dist, 'package.json'), '{ "type": "commonjs" }\n');
await buildReportAssets();
await Promise.all([buildProgram(), buildSqlite(), flags.local || buildCloud()]);
if (flags.package) replaceFile(join(dist, 'THIRD-PARTY-NOTICES.txt'), notices(bundledFiles));
