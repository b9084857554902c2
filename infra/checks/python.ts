// Lints and type-checks LocalStack's plugins, against the release that they plug into.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { LOCAL_FOLDER } from '../local/paths.ts';
import { pythonWith } from '../local/python.ts';
import { LOCALSTACK_PLUGINS, SERVERS } from '../local/servers.ts';

const python = pythonWith(['ruff==0.17.8', 'mypy==2.5.0']);
const localstack = pythonWith(SERVERS.localstack.requirements, SERVERS.localstack.python);
const CHECKS = [
  ['ruff', 'check', '--no-cache'],
  ['ruff', 'format', '--check', '--no-cache'],
  ['mypy', '--python-executable', localstack, '--cache-dir', join(LOCAL_FOLDER, 'mypy')],
];

for (const check of CHECKS) {
  const { status } = spawnSync(python, ['-m', ...check, '.'], { cwd: LOCALSTACK_PLUGINS, stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
