import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import * as z from 'zod/mini';
import type { LocalStack } from './deploy.ts';
import { type Emulator, isRunning, launchEmulator, stopEmulator, untilReady } from './emulator.ts';
import { answers } from './health.ts';
import { EMULATOR_FILE, LOCAL_FOLDER, STACK_FILE } from './paths.ts';
import { EMULATORS } from './servers.ts';
import { type CloudOptions, deployTo } from './transient.ts';

const recordSchema = z.object({
  name: z._default(z.enum(EMULATORS), 'ministack'),
  endpoint: z.url(),
  pid: z.int().check(z.gt(1)),
  scratch: z.string(),
});

/** A record that is missing or damaged names no process of ours. */
function recordedEmulator(): Emulator | undefined {
  try {
    return recordSchema.parse(JSON.parse(readFileSync(EMULATOR_FILE, 'utf8')));
  } catch {
    return undefined;
  }
}

function writeJson(file: string, value: object): void {
  mkdirSync(LOCAL_FOLDER, { recursive: true });
  writeFileSync(file, `${JSON.stringify(value, null, 2)}\n`);
}

/** The emulator left up earlier, with its bucket's content, if it still runs as asked; else a new one. */
async function standingEmulator({ emulator: name, port, logFile }: CloudOptions): Promise<Emulator> {
  const earlier = recordedEmulator();
  if (earlier && isRunning(earlier) && (await answers(earlier.endpoint))) {
    const isAtPort = port === undefined || new URL(earlier.endpoint).port === String(port);
    if (isAtPort && (name ?? earlier.name) === earlier.name) return earlier;
    throw new Error(`The emulator ${earlier.name} is already up at ${earlier.endpoint}. Run npm run local:down first.`);
  }
  await takeDown();
  const emulator = await launchEmulator({ emulator: name, port, logFile, outlive: true });
  // Recorded at once, so that local:down finds it even if the deployment is interrupted.
  writeJson(EMULATOR_FILE, emulator);
  await untilReady(emulator, logFile);
  return emulator;
}

/** Deploys the stack, or updates it, and leaves it running. */
export async function bringUp(options: CloudOptions): Promise<LocalStack> {
  const endpoint = options.endpoint ?? (await standingEmulator(options)).endpoint;
  const stack = await deployTo(endpoint, options.context);
  writeJson(STACK_FILE, stack);
  return stack;
}

/** Returns whether there was an emulator to stop. One at a given endpoint is not ours, and is left running. */
export async function takeDown(): Promise<boolean> {
  const emulator = recordedEmulator();
  const wasRunning = emulator !== undefined && isRunning(emulator);
  if (emulator) await stopEmulator(emulator);
  for (const file of [STACK_FILE, EMULATOR_FILE]) rmSync(file, { force: true });
  return wasRunning;
}
