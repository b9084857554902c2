// What an ingest on shards leaves for the publisher: each partition's ids, and in the first how the input was read.
import { jsonBytes } from '../../core/engine/sections.ts';
import { type Account, accountIn, addToAccount as addToState } from '../../core/formats/split-labelled/account.ts';
import { idArrays } from '../../core/formats/split-labelled/program.ts';
import type { Side } from '../../core/formats/split-labelled/range.ts';
import type { Names } from '../../core/model/names.ts';
import type { StoredState } from '../shard/stored-state.ts';

export async function storedIds(stored: StoredState, side: Side): Promise<Names> {
  const names = idArrays(side);
  const { [names[0]]: bytes, [names[1]]: start } = await stored.read(names);
  return { kind: 'text', bytes: bytes as Uint8Array, start: start as Int32Array };
}

export const storedAccount = async (stored: StoredState): Promise<Account> => accountIn(await stored.read(['account']));

export const keepAccount = (stored: StoredState, account: Account): Promise<void> =>
  stored.add({ account: jsonBytes(account) });

export async function addToAccount(stored: StoredState, more: Account): Promise<void> {
  const state = await stored.read(['account']);
  addToState(state, more);
  await stored.add(state);
}
