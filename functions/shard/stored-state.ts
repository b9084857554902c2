// A partition's state in S3. A manifest says of each array where its last whole copy and its later patches lie.
import * as z from 'zod/mini';
import { bytesOf } from '../../core/base/arrays.ts';
import type { Column, State } from '../../core/engine/step.ts';
import { applyPatch, cellsOf, patchBetween } from './patch.ts';
import { type Extent, extentSchema, fetchExtents, type ShardAddress, type StepObject } from './step-object.ts';

/** Each patch costs a Lambda that lacks the array a request, so after this many the array is written whole. */
const MAX_PATCHES = 15;
/** A piece this small is kept in the manifest itself, in base64. */
const INLINE_BYTES = 256;

const TYPES = { Int32Array, Float64Array, Uint8Array };

const pieceSchema = z.union([extentSchema, z.string()]);
const entrySchema = z.object({
  type: z.enum(['Int32Array', 'Float64Array', 'Uint8Array']),
  length: z.number(),
  /** Absent where the patches apply to zeros. */
  base: z.optional(pieceSchema),
  patches: z.array(pieceSchema),
});
const manifestSchema = z.record(z.string(), entrySchema);

type Piece = z.output<typeof pieceSchema>;
type Entry = z.output<typeof entrySchema>;
type Manifest = z.output<typeof manifestSchema>;

const typeOf = (column: Column): Entry['type'] =>
  column instanceof Uint8Array ? 'Uint8Array' : column instanceof Int32Array ? 'Int32Array' : 'Float64Array';

function assemble({ type, length, base, patches }: Entry, fetched: (extent: Extent) => Uint8Array): Column {
  const bytes = (piece: Piece): Uint8Array =>
    typeof piece === 'string' ? new Uint8Array(Buffer.from(piece, 'base64')) : fetched(piece);
  const column = new TYPES[type](length);
  if (base !== undefined) bytesOf(column).set(bytes(base));
  for (const { buffer, byteOffset, byteLength } of patches.map(bytes)) {
    applyPatch(cellsOf(column), new Int32Array(buffer, byteOffset, byteLength / 4));
  }
  return column;
}

function keep(object: StepObject, column: Column): Piece {
  return column.byteLength <= INLINE_BYTES ? bytesOf(column).toString('base64') : object.append([column]);
}

function wholeEntry(object: StepObject, column: Column): Entry {
  const entry = { type: typeOf(column), length: column.length, patches: [] };
  return cellsOf(column).every((cell) => cell === 0) ? entry : { ...entry, base: keep(object, column) };
}

/** The same entry if nothing has changed. */
function changedEntry(object: StepObject, entry: Entry, was: Column | undefined, column: Column): Entry {
  if (was?.length !== column.length || typeOf(was) !== typeOf(column)) return wholeEntry(object, column);
  if (bytesOf(was).equals(bytesOf(column))) return entry;
  const mayPatch = entry.patches.length < MAX_PATCHES && column.byteLength > INLINE_BYTES;
  const patch = mayPatch ? patchBetween(cellsOf(was), cellsOf(column)) : undefined;
  return patch ? { ...entry, patches: [...entry.patches, keep(object, patch)] } : wholeEntry(object, column);
}

/** A partition's arrays. Each is fetched when a step first names it, and stays in memory from then on. */
export class StoredState {
  address: ShardAddress;
  /** Where the manifest lies; undefined until the partition has saved anything. */
  at: Extent | undefined;
  private manifest?: Manifest;
  /** An array that a step has removed is undefined here. */
  private readonly arrays = new Map<string, Column | undefined>();
  /** The arrays that may have changed since the last save, as they were then. */
  private readonly saved = new Map<string, Column | undefined>();

  constructor(address: ShardAddress, at: Extent | undefined) {
    this.address = address;
    this.at = at;
  }

  private async readManifest(): Promise<Manifest> {
    if (!this.at) return {};
    const fetched = await fetchExtents(this.address, [this.at]);
    return z.parse(manifestSchema, JSON.parse(bytesOf(fetched(this.at)).toString()));
  }

  /** Those of the named arrays that exist. The caller may change only those that it has passed to {@link open}. */
  async read(names: readonly string[]): Promise<State> {
    this.manifest ??= await this.readManifest();
    const { manifest, arrays } = this;
    const missing = [...new Set(names)].filter((name) => name in manifest && !arrays.has(name));
    const pieces = missing.flatMap((name) => [manifest[name].base, ...manifest[name].patches]);
    const fetched = await fetchExtents(this.address, pieces.filter(Array.isArray) as Extent[]);
    for (const name of missing) arrays.set(name, assemble(manifest[name], fetched));
    return Object.fromEntries(names.map((name) => [name, arrays.get(name)]).filter(([, column]) => column));
  }

  /** The arrays that a step declares. It must hand them back with {@link close}. */
  async open(reads: readonly string[], writes: readonly string[]): Promise<State> {
    const state = await this.read([...reads, ...writes]);
    for (const name of writes) if (!this.saved.has(name)) this.saved.set(name, state[name]?.slice());
    return state;
  }

  close(state: State, writes: readonly string[]): void {
    for (const name of writes) this.arrays.set(name, state[name]);
  }

  /** Takes over new arrays. One that is given as undefined is removed. */
  async add(state: Partial<State>): Promise<void> {
    this.manifest ??= await this.readManifest();
    for (const [name, column] of Object.entries(state)) {
      this.saved.set(name, undefined);
      this.arrays.set(name, column);
    }
  }

  /** Adds what has changed to `object`, which must be written before the next step. Returns the manifest's place. */
  save(object: StepObject): Extent | undefined {
    const { manifest = {}, saved } = this;
    const next = { ...manifest };
    for (const [name, was] of saved) {
      const column = this.arrays.get(name);
      if (column) next[name] = changedEntry(object, manifest[name], was, column);
      else delete next[name];
    }
    if ([...saved.keys()].some((name) => next[name] !== manifest[name])) {
      this.manifest = next;
      this.at = object.append([Buffer.from(JSON.stringify(next))]);
    }
    saved.clear();
    return this.at;
  }
}
