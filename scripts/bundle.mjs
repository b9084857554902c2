// Bundles with esbuild in a way that is safe while another process runs from the same folder.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** The path of every source file that has gone into a bundle, for the licence notices. */
export const bundledFiles = new Set();

/** Bundled CommonJS packages call `require` for Node's own modules. */
const ES_MODULE = {
  format: 'esm',
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
};

/**
 * One CommonJS file starts a quarter sooner than ES modules in chunks, and loads with both `import` and `require` on
 * every Node. What the source imports dynamically still runs, and loads its own dependencies, only when it is needed.
 */
const COMMONJS = {
  format: 'cjs',
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: "'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
};

/** Replaces a file in one step, so that no reader sees half of it. */
export function replaceFile(path, contents) {
  const bytes = Buffer.from(contents);
  const temporary = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(temporary, bytes, { mode: bytes.toString('latin1', 0, 2) === '#!' ? 0o755 : 0o644 });
  renameSync(temporary, path);
}

/** Runs esbuild from the project's root, and returns the files that it made without writing them. */
export async function compile(options) {
  const defaults = { absWorkingDir: root, bundle: true, write: false, metafile: true, logLevel: 'warning' };
  const { outputFiles, metafile } = await build({ ...defaults, ...options });
  for (const { inputs } of Object.values(metafile.outputs)) {
    for (const input of Object.keys(inputs)) bundledFiles.add(input);
  }
  return outputFiles;
}

/** The same for Node: CommonJS, unless the files are to end in `.mjs`. */
export function compileForNode(options) {
  const format = options.outExtension?.['.js'] === '.mjs' ? ES_MODULE : COMMONJS;
  return compile({ platform: 'node', target: 'node20', ...format, ...options });
}

/** Bundles for Node and writes the files. */
export async function bundle(options) {
  for (const { path, contents } of await compileForNode(options)) replaceFile(path, contents);
}
