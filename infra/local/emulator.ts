import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { answers } from './health.ts';
import { pythonWith } from './python.ts';
import { type EmulatorName, HOST, SERVERS } from './servers.ts';

const START_WITHIN_MS = 120_000;
const SCRATCH_PREFIX = 'snc-cover-emulator-';

/** Runs the command, and ends its whole process group when descriptor 3 closes: however its starter dies. */
const TIED_TO_STARTER = '(read _ <&3; rm -rf "$TMPDIR"; kill -s KILL 0) & exec "$@"';

/** An emulator's process. It leads a process group, which holds its Lambdas too. */
export interface Emulator {
  readonly name: EmulatorName;
  readonly endpoint: string;
  readonly pid: number;
  /** Its temporary folder. The name is on its command line too, which tells it from a later owner of the same pid. */
  readonly scratch: string;
}

export interface EmulatorOptions {
  readonly logFile: string;
  /** MiniStack by default. */
  readonly emulator?: EmulatorName;
  /** A free one by default. */
  readonly port?: number;
  /** Refuse what a policy does not allow, which only MiniStack can. The buckets' policies demand TLS, so this needs openssl. */
  readonly enforceIam?: boolean;
  /** Keep running after this process has ended. */
  readonly outlive?: boolean;
}

async function freePort(wanted = 0): Promise<number> {
  const server = createServer().listen(wanted, HOST);
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new Error(`Cannot listen on port ${wanted} (${error.code}). Without --port a free one is chosen.`);
  });
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function commandLineOf(pid: number): string {
  if (!existsSync('/proc/self')) return String(spawnSync('ps', ['-ww', '-o', 'command=', '-p', String(pid)]).stdout);
  try {
    return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
  } catch {
    return '';
  }
}

export function isRunning({ pid, scratch }: Emulator): boolean {
  return basename(scratch).startsWith(SCRATCH_PREFIX) && commandLineOf(pid).includes(basename(scratch));
}

/** Installs the emulator if need be, and starts it on loopback. It answers once {@link untilReady} has returned. */
export async function launchEmulator(options: EmulatorOptions): Promise<Emulator> {
  const { emulator: name = 'ministack' } = options;
  const server = SERVERS[name];
  const python = pythonWith(server.requirements, server.python);
  const endpoint = `${options.enforceIam ? 'https' : 'http'}://${HOST}:${await freePort(options.port)}`;
  // Outside the checkout, where a Lambda could find modules that its bundle lacks.
  const scratch = mkdtempSync(join(tmpdir(), SCRATCH_PREFIX));
  mkdirSync(dirname(options.logFile), { recursive: true });
  const log = openSync(options.logFile, 'w');
  const command = [python, '-X', basename(scratch), '-m', server.module];
  const child = spawn('sh', ['-c', options.outlive ? 'exec "$@"' : TIED_TO_STARTER, 'sh', ...command], {
    cwd: scratch,
    env: server.environment({ endpoint, scratch }),
    stdio: ['ignore', log, log, options.outlive ? 'ignore' : 'pipe'],
    detached: true,
  });
  await once(child, 'spawn');
  closeSync(log);
  child.unref();
  return { name, endpoint, pid: child.pid as number, scratch };
}

export async function untilReady(emulator: Emulator, logFile: string): Promise<void> {
  const deadline = Date.now() + START_WITHIN_MS;
  while (!(await answers(emulator.endpoint))) {
    await sleep(100);
    if (!isRunning(emulator) || Date.now() > deadline) {
      throw new Error(`The emulator did not start. Its log, ${logFile}:\n${readFileSync(logFile, 'utf8')}`);
    }
  }
}

/** Kills the emulator and its Lambdas. It has nothing to save, and LocalStack can hang on SIGTERM. */
export async function stopEmulator(emulator: Emulator): Promise<void> {
  if (isRunning(emulator)) process.kill(-emulator.pid, 'SIGKILL');
  while (isRunning(emulator)) await sleep(20);
  if (basename(emulator.scratch).startsWith(SCRATCH_PREFIX)) {
    rmSync(emulator.scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
