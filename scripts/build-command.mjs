// The command: its bundle, the launcher, and the code cache that the launcher starts it from.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileForNode, replaceFile, root } from './bundle.mjs';

const WARM_UP_MILLISECONDS = 30_000;

export async function buildCommand(options) {
  const [{ text }] = await compileForNode({ ...options, entryPoints: ['cli/main.ts'] });
  const code = `(function (require, __filename) {${text.replace(/^#!.*/m, '')}})`;
  replaceFile(join(root, 'dist/command.js'), `${code}\n// ${createHash('sha256').update(code).digest('hex')}`);
  replaceFile(join(root, 'dist/cli.js'), readFileSync(join(root, 'scripts/launcher.cjs')));
}

/** V8 caches only what has run, so the cache is made at the end of a small solve. Without it, the command still works. */
export function buildCodeCache() {
  const args = ['scripts/warm-up.cjs', 'solve', 'examples/sites.csv'];
  spawnSync(process.execPath, args, { cwd: root, stdio: 'ignore', timeout: WARM_UP_MILLISECONDS });
}
