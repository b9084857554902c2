// An input whose format is not known yet. Its start can be looked at as bytes, as text or as lines before it is read.
import { mismatch } from '../faults.ts';
import type { NumericFile } from '../numeric/reader.ts';
import { type Sample, sampleOf } from '../numeric/sample.ts';
import { closeUpTuples, startsWithTuples } from '../numeric/tuples.ts';
import type { ReadOptions, Source } from '../options.ts';
import { DOCUMENT_BYTES, ENOUGH_ROWS } from '../sniff.ts';
import { allBytes, Lookahead } from './chunks.ts';
import { decodeText, SIGNATURE_BYTES, withBytes } from './open.ts';
import { isStoredFile, type StoredFile, storedBytes } from './stored.ts';

const MAX_SAMPLE_BYTES = 2 ** 24;
/** What a stream is taken to hold. Lists grow past it. */
const STREAM_BYTES = 2 ** 20;
/** Parquet is read from its end, so a stream of it is held in memory. */
const MAX_HELD_BYTES = 2 ** 31;

/** The sample of a text, looking further where comments or long lines fill its start. */
async function takeSample(text: Lookahead): Promise<Sample> {
  for (let length = DOCUMENT_BYTES; ; length *= 4) {
    const head = await text.peek(length);
    const whole = head.length < length;
    const sample = sampleOf(head, whole);
    const isLast = whole || length >= MAX_SAMPLE_BYTES;
    if (isLast && sample.words.length === 0) {
      throw mismatch('no data', whole ? 'an instance: the file is empty' : `some in the first ${length} bytes`, 1);
    }
    if (isLast || sample.rows.length >= ENOUGH_ROWS || sample.isCapped) return sample;
  }
}

export class Input {
  readonly bytes: Lookahead;
  /** As stored, or a guess for a stream. */
  readonly size: number;
  /** Whether the text is no longer the bytes, as its ids were tuples with spaces in them. */
  isRewritten = false;
  private readonly options: ReadOptions;
  private readonly file?: StoredFile;
  private decoded?: Lookahead;
  private sampled?: Sample;

  /** `file` has the same bytes, where they can be read from any place. */
  constructor(bytes: Lookahead, size: number, options: ReadOptions, file?: StoredFile) {
    this.file = file;
    this.bytes = bytes;
    this.size = size;
    this.options = options;
  }

  head(): Promise<Buffer> {
    return this.bytes.peek(SIGNATURE_BYTES);
  }

  async stored(): Promise<StoredFile> {
    return this.file ?? storedBytes(await allBytes(this.bytes, MAX_HELD_BYTES, 'a stream of Parquet'), 'the input');
  }

  async text(): Promise<Lookahead> {
    this.decoded ??= await decodeText(this.bytes, this.options.encoding);
    return this.decoded;
  }

  async start(): Promise<string> {
    return (await (await this.text()).peek(DOCUMENT_BYTES)).toString('latin1');
  }

  /** Whether one JSON object follows another. One alone is a document, unless the file's name says otherwise. */
  async isJsonLines(): Promise<boolean> {
    let start = await this.start();
    if (!/^\s*\{/.test(start)) return false;
    if (/\.(jsonl|ndjson)(\.gz|\.zst)?$/i.test(this.options.name ?? '')) return true;
    for (let length = 4 * DOCUMENT_BYTES; !/\n\s*\S/.test(start) && length <= MAX_SAMPLE_BYTES; length *= 4)
      start = (await (await this.text()).peek(length)).toString('latin1');
    return /\}[ \t\r]*\n\s*\{/.test(start);
  }

  async sample(): Promise<Sample> {
    if (this.sampled) return this.sampled;
    const { format = 'snap' } = this.options;
    const text = await this.text();
    this.sampled = await takeSample(text);
    if (!startsWithTuples(this.sampled) || (format !== 'snap' && format !== 'adjlist')) return this.sampled;
    this.isRewritten = true;
    this.decoded = new Lookahead(closeUpTuples(text));
    this.sampled = await takeSample(this.decoded);
    return this.sampled;
  }

  /** The input as the readers of numbers take it. Without a `format` they are on trial, and take no words. */
  async numericFile(format?: string): Promise<NumericFile> {
    const { problem, directed } = this.options;
    const sample = await this.sample();
    const isNamed = this.options.format !== undefined;
    // Below a comment alone, a word among lines of numbers is more likely damage than a label.
    const isPlainEdge =
      format === 'snap' && sample.words.length === 2 && sample.words.every((word) => /^\d+$/.test(word));
    const allowsText = format !== undefined && (isNamed || !isPlainEdge);
    return { text: await this.text(), sample, bytes: this.size, problem, directed, allowsText, isNamed };
  }
}

/** Lends a source to `read`, and lets go of it whatever happens. */
export function withInput<Result>(
  source: Source,
  options: ReadOptions,
  read: (input: Input) => Promise<Result>,
): Promise<Result> {
  const file = isStoredFile(source) ? source : undefined;
  return withBytes(source, options.maxBytes, (bytes, wasPacked) =>
    read(new Input(bytes, file?.size || STREAM_BYTES, options, wasPacked ? undefined : file)),
  );
}
