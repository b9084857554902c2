import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.ts';

const ENVIRONMENTS = join(ROOT, '.venv');
const interpreterOf = (environment: string): string => join(environment, 'bin', 'python');

function run(command: string, args: string[], failure: string): void {
  const { status, error, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${failure}\n${error?.message ?? stdout + stderr}`.trim());
}

/** The path of an installed Python of this version, such as 3.13. pyenv offers one only if it is asked for by name. */
function findPython(version: string): string {
  const script = 'import sys; print("%d.%d" % sys.version_info[:2], sys.executable, sep="\\n")';
  for (const env of [process.env, { ...process.env, PYENV_VERSION: version }]) {
    for (const command of [`python${version}`, 'python3']) {
      const [found, path] = spawnSync(command, ['-c', script], { encoding: 'utf8', env }).stdout?.split('\n') ?? [];
      if (found === version) return path;
    }
  }
  throw new Error(`This needs Python ${version}, as python${version} or python3 on the PATH, or from pyenv.`);
}

/** The Python of a virtual environment that holds these pinned packages, installed on first use. */
export function pythonWith(requirements: readonly string[], version?: string): string {
  const environment = join(ENVIRONMENTS, requirements.join('_').replace(/\W*==|\[/g, '-'));
  if (existsSync(interpreterOf(environment))) return interpreterOf(environment);

  const python = version ? findPython(version) : 'python3';
  console.error(`Installing ${requirements.join(', ')} into .venv …`);
  mkdirSync(ENVIRONMENTS, { recursive: true });
  // Built aside and renamed, so that an interrupted install is never taken for a whole one.
  const draft = mkdtempSync(join(ENVIRONMENTS, 'draft-'));
  try {
    run(python, ['-m', 'venv', draft], 'This needs Python 3.10 or later with its venv module, as python3.');
    const install = ['-m', 'pip', 'install', '--quiet', '--no-compile', '--disable-pip-version-check'];
    run(interpreterOf(draft), [...install, ...requirements], 'pip failed. It needs PyPI and Python 3.10 or later.');
    if (!existsSync(interpreterOf(environment))) {
      rmSync(environment, { recursive: true, force: true });
      renameSync(draft, environment);
    }
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return interpreterOf(environment);
}
