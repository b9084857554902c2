// What a sharded run reads, for any of its Lambdas.
import { pinsKey } from '../keys.ts';
import { readJson } from '../store/read.ts';
import type { Store } from '../store/store.ts';
import { type Inputs, inputsOf } from '../upload/input.ts';
import { type Pins, pinsSchema } from '../upload/pins.ts';
import type { Run, Running } from './state.ts';

/** The list may be too long for the execution's state. */
export async function keepPins(store: Store, { id }: Run, pins: Pins): Promise<void> {
  await store.put(pinsKey(id), JSON.stringify(pins));
}

export async function runInputs(store: Store, { job, run }: Pick<Running, 'job' | 'run'>): Promise<Inputs> {
  if (job.inputs === undefined) return inputsOf(store, job, run.read);
  const pins = await readJson(store, pinsKey(run.id), pinsSchema);
  if (!pins) throw new Error(`${pinsKey(run.id)} is missing`);
  return inputsOf(store, job, run.read, pins.value);
}
