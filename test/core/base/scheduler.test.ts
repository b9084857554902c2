import { expect, it } from 'vitest';
import { Scheduler } from '../../../core/base/scheduler.ts';

it('gives work by shares, and owes a task nothing for the time that it had none', () => {
  const tasks = [3, 1, 0].map((share) => ({ share, work: 0 }));
  const scheduler = new Scheduler(tasks, ({ share }) => share);
  const run = (turns) => {
    for (let turn = 0; turn < turns; turn++) {
      scheduler.next().work += 3;
      scheduler.charge(3);
    }
    return tasks.map(({ work }) => Math.round(work / 30));
  };
  expect(run(400)).toEqual([30, 10, 0]);
  tasks[2].share = 4;
  expect(run(800)).toEqual([60, 20, 40]);
  for (const task of tasks) task.share = 0;
  expect(scheduler.next()).toBeUndefined();
});
