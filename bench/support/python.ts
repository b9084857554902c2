import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const fromRoot = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const VENV = fromRoot('.venv-bench');
export const PYTHON = `${VENV}/bin/python`;

function installedVersion(name: string): string | undefined {
  const script = 'import sys, importlib.metadata as m; print(m.version(sys.argv[1]))';
  const { status, stdout } = spawnSync(PYTHON, ['-c', script, name], { encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

/** Installs a package from PyPI into the benchmarks' own environment. Returns its version, or nothing if it failed. */
export function install(name: string): string | undefined {
  if (!existsSync(PYTHON)) execFileSync('python3', ['-m', 'venv', VENV]);
  const present = installedVersion(name);
  if (present) return present;
  spawnSync(PYTHON, ['-m', 'pip', 'install', '--quiet', name], { stdio: ['ignore', 2, 2] });
  return installedVersion(name);
}
