import { onTestFinished } from 'vitest';

/**
 * Changes some constants of a group of `core/tuning.ts` for the rest of the test, so that a small input counts as
 * large.
 */
export function tuned(group, values) {
  const before = { ...group };
  Object.assign(group, values);
  onTestFinished(() => {
    Object.assign(group, before);
  });
}
