// The kernels, and the memory in which they work. A step copies its arrays through it a block at a time, and keeps
// only its table there whole. Nothing in it outlasts a step.
import { SncCoverError } from '../base/errors.ts';
import { KERNELS_BASE64 } from './kernels.generated.ts';

/** The functions of ./assembly/index.ts. Their arguments are described there. */
type Kernels = Record<
  'addSums' | 'gatherNews' | 'fillRecords' | 'takeSums' | 'updateSets' | 'updateGroups' | 'prefetch',
  (...numbers: number[]) => void
>;

const PAGE_BYTES = 2 ** 16;
/** WebAssembly's addresses have 32 bits. */
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;
const CACHE_LINE = 64;
/** The kernels' own few variables lie below this address, and an address of 0 stands for no array. */
const FIRST_ADDRESS = 4096;

let compiled: WebAssembly.Module | undefined;
/** The last step's workspace, which the next one takes over unless the garbage collector has. */
let idle: WeakRef<Workspace> | undefined;

export class Workspace {
  readonly kernels: Kernels;
  private readonly memory: WebAssembly.Memory;
  private words: Int32Array;
  private usedBytes = FIRST_ADDRESS;

  private constructor() {
    compiled ??= new WebAssembly.Module(Buffer.from(KERNELS_BASE64, 'base64'));
    const { exports } = new WebAssembly.Instance(compiled);
    this.kernels = exports as Kernels;
    this.memory = exports.memory as WebAssembly.Memory;
    this.words = new Int32Array(this.memory.buffer);
  }

  /** A workspace that is the caller's alone until it is released. Its memory holds anything. */
  static borrow(): Workspace {
    const workspace = idle?.deref() ?? new Workspace();
    idle = undefined;
    return workspace;
  }

  release(): void {
    this.usedBytes = FIRST_ADDRESS;
    idle = new WeakRef(this);
  }

  /** The address of room for `length` words, and for the rest of the cache line. Earlier views become invalid. */
  allocate(length: number): number {
    const address = this.usedBytes;
    this.usedBytes += CACHE_LINE * Math.ceil((4 * length) / CACHE_LINE);
    if (this.usedBytes > MOST_BYTES) {
      throw new SncCoverError('TOO_LARGE', 'a partition has too many sets for the rounds’ 4 GiB. Give more shards');
    }
    if (this.usedBytes > this.words.byteLength) {
      this.memory.grow(Math.ceil((this.usedBytes - this.words.byteLength) / PAGE_BYTES));
      this.words = new Int32Array(this.memory.buffer);
    }
    return address;
  }

  view(address: number, length: number): Int32Array {
    return this.words.subarray(address / 4, address / 4 + length);
  }

  /** Copies `source[from..to)` to `address`. */
  copyIn(address: number, source: Int32Array, from: number, to: number): void {
    this.words.set(source.subarray(from, to), address / 4);
  }

  /** Fills `target[from..to)` from `address`. */
  copyOut(address: number, target: Int32Array, from: number, to: number): void {
    target.set(this.view(address, to - from), from);
  }
}
