import { spellOut } from '../../families/shapes.ts';
import { refuseOtherModels, refuseRules } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import { COUNTED_FROM_ONE } from '../../model/names.ts';
import type { SpelledInstance } from '../build.ts';
import type { OutputFormat } from '../format-names.ts';
import { REGISTRY } from '../registry.ts';
import { refuseLosses } from './writer.ts';

export { OUTPUT_FORMATS, type OutputFormat } from '../format-names.ts';

const CHUNK_LENGTH = 2 ** 16;

export interface WriteOptions {
  /** Numbers the sets and the elements from 1, for a format that cannot spell their ids. */
  readonly dropIds?: boolean;
}

function* inChunks(pieces: Iterable<string | Uint8Array>): Iterable<string | Uint8Array> {
  let text = '';
  for (const piece of pieces) {
    if (typeof piece === 'string') text += piece;
    else yield piece;
    if (text.length < CHUNK_LENGTH) continue;
    yield text;
    text = '';
  }
  if (text !== '') yield text;
}

/** The instance as a file. A format that would lose any of it is refused here, before there is a first chunk. */
export async function writeInstance(
  instance: Instance,
  format: OutputFormat,
  { dropIds }: WriteOptions = {},
): Promise<Iterable<Uint8Array | string>> {
  const names = dropIds ? { setNames: COUNTED_FROM_ONE, elementNames: COUNTED_FROM_ONE } : {};
  const spelled: SpelledInstance = { ...instance, ...names, shape: undefined, system: spellOut(instance) };
  if (format === 'binary') refuseRules(instance, 'the binary format');
  if (!['json', 'binary', 'lp', 'mps'].includes(format)) refuseOtherModels(instance, `the ${format} format`);
  const writer = await REGISTRY[format].write();
  refuseLosses(format, writer, spelled);
  return inChunks(writer.write(spelled));
}
