// What the ingest of a labelled input leaves for the publisher: each partition's ids, and in the first the notes.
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

export async function storedNotes(stored: StoredState): Promise<string[]> {
  const { notes } = await stored.read(['notes']);
  return notes ? JSON.parse(new TextDecoder().decode(notes)) : [];
}

export async function addNotes(stored: StoredState, notes: readonly string[]): Promise<void> {
  if (notes.length > 0) await stored.add({ notes: jsonBytes([...(await storedNotes(stored)), ...notes]) });
}
