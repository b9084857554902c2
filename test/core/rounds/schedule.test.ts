import { describe, expect, it } from 'vitest';
import { coverCounts } from '../../support/systems.ts';
import { play, sparseSystem } from './support.ts';

const system = sparseSystem(1, { elements: 600, sets: 200, frequency: 3 });
const ends = (plans) =>
  plans.filter(({ command }) => command?.step === 'rounds.weigh').map(({ schedule }) => schedule.round);

/** A clock by which the elements' step of round r takes `secondsOf(r)`, and nothing else takes any time. */
function clockOf(seconds, secondsOf) {
  const clock = (plans) => {
    const last = plans.at(-1);
    if (last?.command.step === 'rounds.elements') clock.left -= secondsOf(last.round);
    return { secondsLeft: clock.left };
  };
  clock.left = seconds;
  return clock;
}

describe('the schedules', () => {
  it('are one of the length asked for, at two steps a round, where nothing can end the run early', async () => {
    const { plans } = await play(system, { rounds: 50 });
    expect(ends(plans)).toEqual([50]);
    expect(plans.length).toBeLessThan(2 * 50 + 40);
  });

  it('start short and fill a time limit', async () => {
    const clock = clockOf(4, () => 0.01);
    const { plans } = await play(system, { clock });
    expect(ends(plans).slice(0, 2)).toEqual([10, 40]);
    expect(ends(plans).at(-1)).toBeGreaterThan(300);
    expect(clock.left).toBeGreaterThanOrEqual(0);
    expect(clock.left).toBeLessThan(0.2);
  });

  it('keep to the limit, and reach their end, when rounds slow down', async () => {
    const clock = clockOf(4, (round) => (round < 100 ? 0.01 : 0.02));
    const { plan } = await play(system, { clock });
    expect(clock.left).toBeGreaterThanOrEqual(0);
    expect(plan.schedule.progress).toBeCloseTo(1, 9);
  });

  it('end with the one of the length asked for, though time is left', async () => {
    const { plans } = await play(system, { rounds: 100, clock: clockOf(100, () => 0.01) });
    expect(ends(plans)).toEqual([10, 40, 100]);
  });

  it('leave the rest of the time to later stages, given a share of it', async () => {
    const clock = clockOf(4, () => 0.01);
    await play(system, { clock, timeShare: 0.25 });
    expect(clock.left).toBeGreaterThanOrEqual(3);
    expect(clock.left).toBeLessThan(3.2);
  });

  it('end once the gap is small enough', async () => {
    const { plans, tally } = await play(system, { rounds: 1000, gap: 0.3 });
    expect(ends(plans)).toEqual([10]);
    expect(tally.bound).toBeGreaterThan(0.7 * tally.weight - 1);
  });

  it('wind up within a few rounds of a stop at any step, with a cover and a feasible y', async () => {
    const { plans: whole } = await play(system, { rounds: 8 });
    for (let at = 0; at < whole.length; at++) {
      const clock = (plans) => ({ stop: plans.length >= at });
      const { plan, chosen, dual, tally } = await play(system, { rounds: 8, shards: 2, clock });
      expect(plan.round).toBeLessThanOrEqual(whole[at].round + 4);
      expect(coverCounts(system, chosen).includes(0)).toBe(false);
      expect(tally.bound).toBeCloseTo(
        dual.reduce((sum, y) => sum + y),
        6,
      );
    }
  });
});
