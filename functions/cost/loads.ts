// What each part of a sharded run has to do, from the instance's size and the figures of counted runs.
import type { SolveSettings } from '../../core/options.ts';
import { defaultRounds } from '../../core/rounds/schedule.ts';
import { mayHaveRegions } from '../../core/stages/regions.ts';
import { GREEDY, REGIONS } from '../../core/tuning.ts';
import { JOIN_STEPS, type Join, sideOf } from '../ingest/join/planner.ts';
import { idsInRange, type LikelySize, type Size } from '../run/sizing.ts';
import { COUNTED } from './figures.ts';

/** A part of a run, with all its shards together. */
export interface Load {
  /** Steps of all shards, and the Maps that they take where those are more than one for each batch's time. */
  readonly steps: number;
  readonly maps?: number;
  /** What the shards send each other; and what they read of the input, and store of their state and of the result. */
  readonly mailBytes: number;
  readonly ownBytes: number;
  readonly cpuSeconds: number;
}

/** What a run is asked, as far as that changes its cost. */
export interface Work {
  readonly isPlain?: boolean;
  /** Whether the instance has local structure. That is not known before it is read, so by default it is taken to. */
  readonly isLocal?: boolean;
  readonly tables?: readonly string[];
  /** The second tables that the shards join, and the start. */
  readonly joins?: readonly Join[];
}

/** The load of so many things, from that of one. Its steps are the same for any number. */
const times = (count: number, { mailBytes, ownBytes, cpuSeconds, ...fixed }: Load): Load => ({
  ...fixed,
  mailBytes: count * mailBytes,
  ownBytes: count * ownBytes,
  cpuSeconds: count * cpuSeconds,
});

function together(...loads: readonly Load[]): Load {
  const sum = (unit: Exclude<keyof Load, 'maps'>): number => loads.reduce((total, load) => total + load[unit], 0);
  return { steps: sum('steps'), mailBytes: sum('mailBytes'), ownBytes: sum('ownBytes'), cpuSeconds: sum('cpuSeconds') };
}

/** So many ids of this mean length, each of which is sent `copies` times. */
const ofIds = (count: number, bytes: number, { copies, ...each }: Load & { readonly copies: number }): Load =>
  times(count, { ...each, mailBytes: each.mailBytes + copies * bytes });

export function ingestLoad({ table, ...size }: LikelySize, shards: number, { joins = [] }: Work): Load {
  const [set, element] = table?.ids ?? [size.sets, size.elements].map((count) => ({ count, bytes: 8, perRow: 1 }));
  const joined = joins.map((join) => {
    const { count, bytes } = { set, element }[sideOf(join)];
    return ofIds(count, bytes, { ...COUNTED.joinedId, steps: JOIN_STEPS.length });
  });
  if (!table) return together(times(size.pairs, COUNTED.numberedPair), ...joined);
  // Each id goes from every range that has it to its registrar, and from there to its owner.
  const sent = table.ids.map((ids) =>
    ofIds(shards * idsInRange(ids, table.rows, shards) + ids.count, ids.bytes, COUNTED.sentId),
  );
  const fetched = { steps: 0, mailBytes: 0, ownBytes: table.storedBytes, cpuSeconds: 0 };
  return together(times(table.rows, COUNTED.labelledRow), fetched, ...sent, ...joined);
}

/** Steps of the greedy or of the rounds. A shard has a slot for each set that holds any of its elements. */
function passingLoad(steps: number, { pairs, sets, elements }: Size, shards: number): Load {
  const slots = sets * shards * -Math.expm1(-pairs / Math.max(1, sets * shards));
  const { mailPerSlot, cpuPerSlot, cpuPerElement, savedPerPair, savedPerSlot } = COUNTED.passing;
  return {
    steps,
    mailBytes: steps * slots * mailPerSlot,
    ownBytes: pairs * savedPerPair + slots * savedPerSlot,
    cpuSeconds: steps * (slots * cpuPerSlot + elements * cpuPerElement),
  };
}

/** The paper's forward rounds grow as log(pairs) / ε. */
function paperLoad({ pairs }: Size, { epsilon }: SolveSettings): Load {
  const { maps, steps } = COUNTED.paper;
  const factor = (Math.log10(Math.max(10, pairs)) / 8) * (0.1 / epsilon);
  return times(pairs, { ...COUNTED.paper, maps: factor * maps, steps: factor * steps });
}

/** Larger sets pass through more prices. A start is repaired in the other steps again. */
function greedySteps({ pairs, sets }: Size, { joins }: Work): number {
  const { biddingPerRootOfSize, mostBidding, quickShare, others } = COUNTED.greedySteps;
  const bidding = Math.min(mostBidding, biddingPerRootOfSize * Math.sqrt(pairs / Math.max(1, sets)));
  return bidding * (pairs >= GREEDY.quickPairs ? quickShare : 1) + others * (joins?.includes('start') ? 2 : 1);
}

/** What gives the first answer. */
export function firstLoads(size: Size, shards: number, settings: SolveSettings, work: Work): Load[] {
  if (work.isPlain === false) return [passingLoad(greedySteps(size, work), size, shards)];
  return [paperLoad(size, settings), times(size.pairs, COUNTED.finish)];
}

export const roundsLoad = (size: Size, shards: number): Load =>
  passingLoad(2 * defaultRounds(size) + COUNTED.stepsAroundRounds, size, shards);

export function regionsLoads(
  { pairs, sets, elements }: Size,
  shards: number,
  settings: SolveSettings,
  work: Work,
): Load[] {
  if (!settings.refine || !settings.search || work.isLocal === false) return [];
  if (!mayHaveRegions({ sets, elements }, pairs)) return [];
  const { steps, cpuSeconds, ...sweep } = times(pairs, COUNTED.sweep);
  const turns = Math.ceil(pairs / REGIONS.pairs / shards);
  const longer = work.isPlain === false ? REGIONS.morePasses / REGIONS.passes : 1;
  return new Array(REGIONS.sweeps).fill({ ...sweep, steps: steps + turns, cpuSeconds: longer * cpuSeconds });
}

export const checkLoad = ({ pairs }: Size): Load => times(pairs, COUNTED.check);

export const writingLoad = ({ elements }: Size, { tables = [] }: Work): Load =>
  together(times(elements, COUNTED.writtenElement), times(elements * tables.length, COUNTED.tableRow));
