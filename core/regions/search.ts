// Each partition searches the regions that it was dealt, one in each step, and tells the sets' owners what has changed.
import { ExactSum } from '../base/exact-sum.ts';
import { scramble } from '../base/random.ts';
import { tellSet } from '../steps/messages.ts';
import { improveRegion } from './improve.ts';
import { regionOf } from './records.ts';
import { backlogFrom, type Context, type RegionsStep } from './state.ts';

function applyChanges({ state: { candidate }, partition, inbox }: Context): void {
  for (const message of inbox) for (const set of message) candidate[set - partition.firstSet] ^= 1;
}

const search: RegionsStep = {
  reads: ['regionRecords', 'regionStart'],
  writes: ['candidate'],
  run(context) {
    const { regionRecords, regionStart } = context.state;
    const { turn, key, passes, seconds, isSteady } = context.params;
    applyChanges(context);
    if (regionStart[turn] === regionStart[turn + 1]) return {};
    const deadline = seconds === undefined ? undefined : Date.now() + 1000 * seconds;
    const region = regionOf(regionRecords.subarray(regionStart[turn], regionStart[turn + 1]));
    const found = improveRegion(region, {
      seed: scramble(key, region.rank),
      passes,
      deadline,
      isSteady: isSteady === 1,
    });
    for (let set = 0; set < found.length; set++)
      if (found[set] !== region.chosen[set]) tellSet(context, region.ids[set]);
    return backlogFrom(context, turn + 1);
  },
};

const adopt: RegionsStep = {
  reads: [],
  writes: ['candidate', 'regionRecords'],
  run(context) {
    applyChanges(context);
    context.state.regionRecords = new Int32Array(0);
    return {};
  },
};

/** No region has become heavier, so the candidate is kept without a comparison. */
const keep: RegionsStep = {
  reads: ['weight', 'candidate'],
  writes: ['chosen'],
  run({ state: { weight, candidate, chosen } }) {
    chosen.set(candidate);
    const sum = new ExactSum();
    let coverSize = 0;
    for (let set = 0; set < chosen.length; set++) {
      if (chosen[set] === 1) sum.add(weight[set]);
      coverSize += chosen[set];
    }
    return { sum: { coverSize }, exact: { weight: sum.parts() } };
  },
};

export const searchSteps = { 'regions.search': search, 'regions.adopt': adopt, 'regions.keep': keep };
