// What the first partition keeps of how an input was read, from step to step and for the result.
import { jsonBytes, jsonOf } from '../../engine/sections.ts';
import type { State } from '../../engine/step.ts';
import type { Instance } from '../../model/instance.ts';

export type Account = Pick<Instance, 'notes' | 'tables' | 'nouns' | 'leftOut'>;

export const accountIn = ({ account }: Partial<State>): Account => (account ? jsonOf(account as Uint8Array) : {});

export function addToAccount(state: Partial<State>, more: Account): void {
  const earlier = accountIn(state);
  const tables = (earlier.tables ?? more.tables) && {
    schemas: { ...earlier.tables?.schemas, ...more.tables?.schemas },
    rowsLeftOut: (earlier.tables?.rowsLeftOut ?? 0) + (more.tables?.rowsLeftOut ?? 0),
  };
  state.account = jsonBytes({
    notes: [...(earlier.notes ?? []), ...(more.notes ?? [])],
    tables,
    nouns: { ...earlier.nouns, ...more.nouns },
    leftOut: more.leftOut ?? earlier.leftOut,
  });
}
