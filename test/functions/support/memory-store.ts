import { createHash } from 'node:crypto';
import { ConditionFailed } from '../../../functions/store/store.ts';

async function joined(body) {
  if (typeof body === 'string' || body instanceof Uint8Array) return Buffer.from(body);
  const chunks = [];
  for await (const chunk of body) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

/** A bucket in memory, with S3's ETags and conditions. `log` lists every request. */
export class MemoryBucket {
  objects = new Map();
  log = [];
  /** Called after every change. */
  onChange = () => {};
  #clock = 0;

  set(key, body, metadata = {}) {
    const bytes = Buffer.from(body);
    const etag = `"${createHash('md5').update(bytes).digest('hex')}"`;
    this.objects.set(key, { bytes, etag, metadata, size: bytes.length, modified: 1000 * ++this.#clock });
    return etag;
  }

  bytes = (key) => this.objects.get(key)?.bytes;

  #check(key, expected) {
    if (expected !== undefined && expected !== (this.objects.get(key)?.etag ?? null)) throw new ConditionFailed(key);
  }

  /** A store with request counts of its own. `caller` goes into the log. */
  storeFor(caller) {
    const requests = { reads: 0, writes: 0 };
    const note = (method, key, bytes = 0) => {
      if (Buffer.byteLength(key) > 1024) throw new Error('KeyTooLongError');
      if (!method.startsWith('remove')) requests[method === 'put' ? 'writes' : 'reads']++;
      this.log.push({ caller, method, key, bytes });
    };
    return {
      requests,
      head: async (key) => {
        note('head', key);
        return this.objects.get(key);
      },
      open: async (key, { from = 0, to, expected } = {}) => {
        const bytes = this.bytes(key)?.subarray(from, to);
        note('open', key, bytes?.length);
        if (!bytes) return undefined;
        this.#check(key, expected);
        async function* chunks() {
          for (let at = 0; at < bytes.length; at += 50_000) yield Buffer.from(bytes.subarray(at, at + 50_000));
        }
        return { etag: this.objects.get(key).etag, chunks: chunks() };
      },
      put: async (key, body, { expected, metadata } = {}) => {
        const bytes = await joined(body);
        note('put', key, bytes.length);
        this.#check(key, expected);
        const etag = this.set(key, bytes, metadata);
        this.onChange(key);
        return etag;
      },
      remove: async (key, expected) => {
        note('remove', key);
        this.#check(key, expected);
        this.objects.delete(key);
        this.onChange(key);
      },
      removeAll: async (prefix) => {
        note('removeAll', prefix);
        for (const key of this.objects.keys()) if (key.startsWith(prefix)) this.objects.delete(key);
      },
    };
  }
}
