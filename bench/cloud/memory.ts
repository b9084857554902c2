// Peak memory, as Linux keeps it for each process. A warm Lambda's peak covers every invocation that it has served.
import { readdirSync, readFileSync } from 'node:fs';
import { measure } from '../speed/process.ts';

const LOOK_EVERY_MS = 2000;

const peakIn = (status: string): number => 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? 0);

export const peakOfProcess = (pid: number): number => peakIn(readFileSync(`/proc/${pid}/status`, 'utf8'));

/** Of Node run with these arguments. Its own count would start from this process's, which it inherits. */
export function peakOf(args: readonly string[]): number {
  const hook = `import fs from 'node:fs'; process.on('exit', () => fs.writeSync(1, fs.readFileSync('/proc/self/status')))`;
  return peakIn(measure(['--import', `data:text/javascript,${hook}`, ...args]).output);
}

function* lambdasOf(emulatorPid: number): Generator<[name: string, peak: number]> {
  for (const pid of readdirSync('/proc').filter(Number)) {
    try {
      const status = readFileSync(`/proc/${pid}/status`, 'utf8');
      if (!status.includes(`\nPPid:\t${emulatorPid}\n`)) continue;
      const name = /AWS_LAMBDA_FUNCTION_NAME=[^\0]*Solve(\w+?)Fu/.exec(readFileSync(`/proc/${pid}/environ`, 'utf8'));
      if (name) yield [name[1].toLowerCase(), peakIn(status)];
    } catch {
      // The process has just ended.
    }
  }
}

/** Each function's highest peak among the emulator's Lambdas, once `work` is done. */
export async function lambdaPeaks(emulatorPid: number, work: Promise<unknown>): Promise<Map<string, number>> {
  const peaks = new Map<string, number>();
  const look = (): void => {
    for (const [name, peak] of lambdasOf(emulatorPid)) peaks.set(name, Math.max(peak, peaks.get(name) ?? 0));
  };
  // The emulator ends Lambdas that have long been idle, so one look at the end could miss some.
  const timer = setInterval(look, LOOK_EVERY_MS);
  await work.finally(() => clearInterval(timer));
  look();
  return peaks;
}
