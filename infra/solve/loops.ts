// Each phase is a loop: while the cursor names it, run one more Map.
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import {
  Choice,
  Condition,
  type IChainable,
  JsonPath,
  type MapProps,
  Map as MapState,
  Pass,
} from 'aws-cdk-lib/aws-stepfunctions';
import type { Construct } from 'constructs';
import type { Cursor } from '../../functions/run/cursor.ts';
import { invoke } from './tasks.ts';

export const CURSOR = '$.round.cursor';

export const inPhase = (phase: Cursor['phase']): Condition => Condition.stringEquals(`${CURSOR}.phase`, phase);

/** Each loop's question, and the name of its Map, where the phase's own name would say too little. */
const NAMES: Record<string, readonly [string, string]> = {
  ingest: ['More to ingest?', 'Ingest'],
  weights: ['More weights to reduce?', 'Reduce weights'],
  layers: ['More layers to find?', 'Find layers'],
  forward: ['More forward epochs and rounds?', 'Forward epoch round'],
  deletion: ['More deletion rounds?', 'Deletion round'],
  prune: ['More to prune?', 'Prune'],
  tally: ['More to tally?', 'Tally'],
  greedy: ['More to take greedily?', 'Greedy round'],
  survey: ['More to survey?', 'Grow the first regions'],
  rounds: ['More rounds of refinement?', 'Refinement round'],
  regions: ['More regions to search?', 'Search by regions'],
  core: ['More to do on the core?', 'Search a core'],
  check: ['More to check?', 'Check the answer'],
  write: ['More to write?', 'Write the pieces'],
};

const RUN = { 'job.$': '$.job', 'run.$': '$.run', 'round.$': '$.round' };
const ITEM = { ...RUN, 'lambdas.$': '$.fanOut.lambdas', 'index.$': '$$.Map.Item.Value' };

/** The reports replace the last Map's, and the first one holds the new cursor. */
const keepReports = (first: string): Pick<MapProps, 'resultSelector' | 'resultPath'> => ({
  resultSelector: { 'cursor.$': `${first}.cursor`, 'reports.$': '$' },
  resultPath: '$.round',
});

export interface LoopContext {
  readonly scope: Construct;
  /** Whether the execution's history has room for one more Map, and that is to be as wide as the last. */
  readonly mayGoOn: Condition;
  /** Has a Map that stays throttled run again, and sends any other failure on to be recorded. */
  readonly guard: (state: MapState) => MapState;
}

function flatMap(scope: Construct, name: string, itemsPath: string, task: IChainable): MapState {
  return new MapState(scope, name, {
    itemsPath,
    itemSelector: ITEM,
    maxConcurrencyPath: '$.fanOut.shardsAtOnce',
    ...keepReports('$[0]'),
  }).itemProcessor(task);
}

/** An inline Map runs few items at once, so more shards take a Map of Maps. */
function nestedMap(scope: Construct, name: string, shard: IFunction): MapState {
  const group = new MapState(scope, `${name}: group`, {
    itemsPath: '$.shards',
    itemSelector: { ...ITEM, 'lambdas.$': '$.lambdas' },
    maxConcurrencyPath: '$.shardsAtOnce',
    resultPath: '$.round',
  }).itemProcessor(invoke(scope, `${name}: shard of a group`, shard, 'inGroup'));
  const merge = new Choice(scope, `${name}: many reports?`)
    .when(
      Condition.booleanEquals('$.merges', true),
      invoke(scope, `${name}: merge reports`, shard, 'inGroup', '$.round'),
    )
    .otherwise(new Pass(scope, `${name}: keep reports`, { outputPath: '$.round' }));
  return new MapState(scope, `${name}, in groups`, {
    itemsPath: '$.fanOut.groups',
    itemSelector: {
      ...RUN,
      shards: JsonPath.listAt('$$.Map.Item.Value'),
      shardsAtOnce: JsonPath.numberAt('$.fanOut.shardsAtOnce'),
      'lambdas.$': '$.fanOut.lambdas',
      merges: JsonPath.stringAt('$.fanOut.merges'),
    },
    maxConcurrencyPath: '$.fanOut.groupsAtOnce',
    ...keepReports('$[0][0]'),
  }).itemProcessor(group.next(merge));
}

export function shardedLoop({ scope, mayGoOn, guard }: LoopContext, phase: string, shard: IFunction): Choice {
  const [question, name] = NAMES[phase] ?? [`More ${phase}?`, phase];
  const loop = new Choice(scope, question);
  const flat = flatMap(scope, name, '$.fanOut.groups[0]', invoke(scope, `${name}: shard`, shard, 'inMap'));
  const goesOn = (nested: boolean): Condition =>
    Condition.and(inPhase(phase), mayGoOn, Condition.booleanEquals('$.fanOut.nested', nested));
  return loop
    .when(goesOn(false), guard(flat).next(loop))
    .when(goesOn(true), guard(nestedMap(scope, name, shard)).next(loop));
}

export function refineLoop({ scope, mayGoOn, guard }: LoopContext, refine: IFunction): Choice {
  const loop = new Choice(scope, 'More to refine?');
  const workers = flatMap(scope, 'Refine', '$.fanOut.workers', invoke(scope, 'Refine: worker', refine, 'inMap'));
  return loop.when(Condition.and(inPhase('refine'), mayGoOn), guard(workers).next(loop));
}
