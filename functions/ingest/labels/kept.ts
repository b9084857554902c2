// What the ingest of a labelled input leaves for the publisher: each partition's ids, and in the first how it was read.
import type { Instance } from '../../../core/model/instance.ts';
import type { Names } from '../../../core/model/names.ts';
import type { StoredState } from '../../shard/stored-state.ts';
import type { TextNames } from './numbering.ts';
import { jsonBytes } from './sections.ts';

export type Side = 'set' | 'element';

export function keepIds(stored: StoredState, side: Side, ids: Pick<TextNames, 'bytes' | 'start'>): Promise<void> {
  return stored.add({ [`${side}Ids`]: ids.bytes, [`${side}IdStart`]: ids.start });
}

export async function storedIds(stored: StoredState, side: Side): Promise<Names> {
  const { [`${side}Ids`]: bytes, [`${side}IdStart`]: start } = await stored.read([`${side}Ids`, `${side}IdStart`]);
  return { kind: 'text', bytes: bytes as Uint8Array, start: start as Int32Array };
}

type Account = Pick<Instance, 'notes' | 'tables'>;

export async function storedAccount(stored: StoredState): Promise<Account> {
  const { account } = await stored.read(['account']);
  return account ? JSON.parse(new TextDecoder().decode(account)) : {};
}

export async function addToAccount(stored: StoredState, { notes = [], tables }: Account): Promise<void> {
  if (notes.length === 0 && !tables) return;
  const earlier = await storedAccount(stored);
  await stored.add({
    account: jsonBytes({ notes: [...(earlier.notes ?? []), ...notes], tables: tables ?? earlier.tables }),
  });
}
