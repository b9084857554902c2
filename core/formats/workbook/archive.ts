// The zip archive that holds a workbook's parts. A part is unpacked only as it is read.
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { InputError, SncCoverError } from '../../base/errors.ts';
import { allBytes, type Chunks } from '../input/chunks.ts';
import { FREE_UNPACKED_BYTES, MAX_EXPANSION, tooLarge } from '../limits.ts';

const MIB = 2 ** 20;
/** The archive is held in memory, since its index is at its end. */
const MAX_ARCHIVE_BYTES = 256 * MIB;
const MAX_ENTRIES = 10_000;

const damaged = (error: unknown): unknown =>
  error instanceof SncCoverError
    ? error
    : new InputError(`the workbook is damaged or cut short: ${(error as Error).message}`);

export class Archive {
  private readonly zip: ZipFile;
  private readonly entries: ReadonlyMap<string, Entry>;
  private readonly maxBytes: number;

  private constructor(zip: ZipFile, entries: ReadonlyMap<string, Entry>, maxBytes: number) {
    this.zip = zip;
    this.entries = entries;
    this.maxBytes = maxBytes;
  }

  /** `maxBytes` limits each part that is read. */
  static async open(bytes: Chunks, maxBytes = Number.POSITIVE_INFINITY): Promise<Archive> {
    const whole = await allBytes(bytes, MAX_ARCHIVE_BYTES, 'a workbook');
    const entries = new Map<string, Entry>();
    try {
      // A part that unpacks to more than the index claims is an error, so the claims can be trusted.
      const zip = await fromBufferPromise(whole, { validateEntrySizes: true });
      if (zip.entryCount > MAX_ENTRIES)
        throw tooLarge(`found a zip archive of ${zip.entryCount} files, expected at most ${MAX_ENTRIES}`);
      let unpacked = 0;
      for await (const entry of zip.eachEntry()) {
        entries.set(entry.fileName.toLowerCase(), entry);
        unpacked += entry.uncompressedSize;
      }
      if (unpacked > FREE_UNPACKED_BYTES + MAX_EXPANSION * whole.length) {
        throw tooLarge(
          `the workbook expands more than ${MAX_EXPANSION} times: if that is right, save the sheet as CSV`,
        );
      }
      return new Archive(zip, entries, maxBytes);
    } catch (error) {
      throw damaged(error);
    }
  }

  /** In lower case. */
  names(): string[] {
    return [...this.entries.keys()];
  }

  /** The part's size when unpacked; undefined if there is no such part. */
  sizeOf(name: string): number | undefined {
    return this.entries.get(name.toLowerCase())?.uncompressedSize;
  }

  async *part(name: string, mostBytes: number): Chunks {
    const entry = this.entries.get(name.toLowerCase());
    if (!entry) throw new InputError(`the workbook is damaged: it has no part ${name}`);
    const most = Math.min(mostBytes, this.maxBytes);
    if (entry.uncompressedSize > most) {
      throw tooLarge(
        `the workbook's part ${name} unpacks to ${entry.uncompressedSize} bytes, expected at most ${most}: save the sheet as CSV`,
      );
    }
    try {
      yield* await this.zip.openReadStreamPromise(entry);
    } catch (error) {
      throw damaged(error);
    }
  }
}
