import pMap from 'p-map';
import type { Rows } from '../../core/base/rows.ts';
import { partitionOf } from '../../core/engine/layout.ts';
import type { State } from '../../core/engine/step.ts';
import type { FreeProblem } from '../../core/model/free-problem.ts';
import type { Solution } from '../../core/model/set-system.ts';
import { ownColumns } from '../../core/steps/state.ts';
import type { Environment } from '../environment.ts';
import type { Slot } from '../run/report.ts';
import type { Run } from '../run/state.ts';
import { StepObject } from '../shard/step-object.ts';
import { StoredState } from '../shard/stored-state.ts';

const WRITES_AT_ONCE = 8;

function ownRows({ start, items }: Rows, first: number, count: number): Rows {
  const offset = start[first];
  return {
    start: start.subarray(first, first + count + 1).map((position) => position - offset),
    items: items.subarray(offset, start[first + count]),
  };
}

function partitionState({ system, knownLayers }: FreeProblem, run: Run, shard: number, start?: Solution): State {
  const partition = partitionOf(run.layout, shard);
  const { firstSet, setCount, firstElement, elementCount } = partition;
  const bySet = ownRows({ start: system.setStart, items: system.setElements }, firstSet, setCount);
  const byElement = ownRows({ start: system.elementStart, items: system.elementSets }, firstElement, elementCount);
  return {
    ...ownColumns(system, partition, { givenLayer: knownLayers?.layer, start }),
    setStart: bySet.start,
    setElements: bySet.items,
    elementStart: byElement.start,
    elementSets: byElement.items,
  };
}

/** Writes every shard's first state, from a problem that one Lambda has read. */
export function scatter(env: Environment, run: Run, problem: FreeProblem, start?: Solution): Promise<Slot[]> {
  const writeShard = async (_: unknown, shard: number): Promise<Slot> => {
    const object = new StepObject(0);
    const address = { store: env.store, run: run.id, shard };
    const stored = new StoredState(address, undefined);
    await stored.add(partitionState(problem, run, shard, start));
    const state = stored.save(object);
    await object.write(address);
    return { state };
  };
  return pMap(new Array(run.layout.shards), writeShard, { concurrency: WRITES_AT_ONCE });
}
