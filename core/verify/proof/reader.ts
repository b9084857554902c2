// Reads the numbers of a proof file. docs/proofs.md describes the format.
import { createHash } from 'node:crypto';

const MAGIC = 'SNCPROOF';
/** The second has a budget or a share, and states its row. */
const [PLAIN_VERSION, LIMIT_VERSION] = [1, 2];
const DIGEST_BYTES = 32;
export const MAX_PROOF_BYTES = 2 ** 26;

/** Why a proof is refused. */
export class ProofError extends Error {}

/** What a limit counts is multiplied by `scale` to make it whole, and may then add up to `most`. */
export interface StatedLimit {
  readonly scale: number;
  readonly most: number;
}

export interface ProofHeader {
  /** The SHA-256 digest of the problem that the proof is about. */
  readonly problemDigest: Buffer;
  /** What the objective counts is multiplied by this, to make it whole. */
  readonly scale: number;
  readonly limit?: StatedLimit;
}

export class ProofReader implements ProofHeader {
  readonly problemDigest: Buffer;
  readonly scale: number;
  readonly limit?: StatedLimit;
  private readonly bytes: Buffer;
  private at = MAGIC.length;

  constructor(file: Uint8Array) {
    const whole = Buffer.from(file.buffer, file.byteOffset, file.length);
    this.bytes = whole.subarray(0, -DIGEST_BYTES);
    if (file.length > MAX_PROOF_BYTES) throw new ProofError(`it is longer than the limit of ${MAX_PROOF_BYTES} bytes`);
    if (whole.toString('latin1', 0, MAGIC.length) !== MAGIC) throw new ProofError(`it does not start with ${MAGIC}`);
    const version = whole[this.at++];
    if (version !== PLAIN_VERSION && version !== LIMIT_VERSION) {
      throw new ProofError(`it has version ${version}, and this release reads ${PLAIN_VERSION} and ${LIMIT_VERSION}`);
    }
    const isIntact = createHash('sha256').update(this.bytes).digest().equals(whole.subarray(-DIGEST_BYTES));
    if (!isIntact || this.bytes.length < this.at + DIGEST_BYTES) {
      throw new ProofError('it is damaged: its checksum does not match');
    }
    this.problemDigest = this.bytes.subarray(this.at, this.at + DIGEST_BYTES);
    this.at += DIGEST_BYTES;
    this.scale = this.float();
    if (version === LIMIT_VERSION) this.limit = { scale: this.float(), most: this.float() };
  }

  get isAtEnd(): boolean {
    return this.at === this.bytes.length;
  }

  refuse(reason: string): never {
    throw new ProofError(`at byte ${this.at}, ${reason}`);
  }

  private float(): number {
    if (this.at + 8 > this.bytes.length) this.refuse('it ends too early');
    this.at += 8;
    return this.bytes.readDoubleLE(this.at - 8);
  }

  /** A whole number from 0 to below `limit`: seven bits to a byte, the lowest first. */
  natural(limit = 2 ** 53): number {
    let value = 0;
    for (let place = 1; place < 2 ** 56; place *= 128) {
      if (this.isAtEnd) this.refuse('it ends too early');
      const byte = this.bytes[this.at++];
      value += (byte & 127) * place;
      if (byte < 128) return value < limit ? value : this.refuse(`found ${value}, expected less than ${limit}`);
    }
    return this.refuse('a number is too long');
  }

  /** A sign, then a magnitude. */
  integer(): number {
    return this.natural(2) === 1 ? -this.natural() : this.natural();
  }

  list<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.natural(); left > 0; left--) items.push(item());
    return items;
  }

  /** Rising indexes below `limit`, each given by how many it skips, and each followed by a number. */
  terms(limit: number, number: () => number): Terms {
    const indexes: number[] = [];
    let next = 0;
    const numbers = this.list(() => {
      next += this.natural(limit - next) + 1;
      indexes.push(next - 1);
      return number();
    });
    return { indexes, numbers };
  }
}

/** A sparse vector: coefficients by variable, or multipliers by row. */
export interface Terms {
  readonly indexes: readonly number[];
  readonly numbers: readonly number[];
}
