// `npm start`: builds if it must, then runs the command line, on a bundled example unless there are arguments.
import './ensure-deps.mjs';
import { execFileSync, spawn } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const cli = join(root, 'dist/cli.js');
const EXAMPLE = 'examples/sites.csv';

function isStale() {
  const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const filesIn = (folder) => readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file));
  const sources = [
    ...['core', 'cli', 'functions', 'report', 'scripts'].flatMap(filesIn),
    'package.json',
    'package-lock.json',
  ];
  const builtAt = changedAt(cli);
  return sources.some((source) => changedAt(join(root, source)) >= builtAt);
}

if (isStale())
  execFileSync(process.execPath, [join(root, 'scripts/build.mjs'), '--local'], { stdio: ['ignore', 2, 2] });

const given = process.argv.slice(2);
if (given.length === 0) console.error(`Solving ${EXAMPLE}. For a file of your own: npm start -- solve FILE`);
const hasBanner = process.env.npm_lifecycle_event === 'start' && process.env.npm_config_loglevel !== 'silent';
if (hasBanner && given.length > 0 && !process.stdout.isTTY) {
  console.error("note: npm's banner is in the output too. `npm start -s -- …` leaves it out.");
}
// A process of its own, so that a time limit does not count the build. Paths are relative to where npm was typed.
const child = spawn(process.execPath, [cli, ...(given.length > 0 ? given : ['solve', EXAMPLE])], {
  cwd: given.length > 0 ? process.env.INIT_CWD : root,
  stdio: 'inherit',
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
child.on('exit', (status, signal) => process.exit(status ?? 128 + constants.signals[signal]));
