// One bucket over HTTP on loopback, for the real SDK. It fails in the ways that S3 is documented to.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

export const refuse = (response, status, code) => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);

const etagOf = (bytes) => `"${createHash('md5').update(bytes).digest('hex')}"`;

function inRange(bytes, range = '') {
  const [, from = 0, last] = /(\d+)-(\d+)?/.exec(range) ?? [];
  return bytes.subarray(from, last === undefined ? undefined : Number(last) + 1);
}

export class FakeS3 {
  objects = new Map();
  requests = [];
  /** Sees each request first, and returns something truthy if it has answered it. */
  interfere = () => false;
  /** How many bytes of a body are sent before the connection breaks. */
  cutAfter = Number.POSITIVE_INFINITY;
  #parts = [];
  #server = createServer(async (request, response) => {
    const body = await buffer(request);
    this.requests.push(request);
    if (!this.interfere(request, response)) this.#answer(request, body, response);
  });

  async listen() {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${this.#server.address().port}`;
  }

  close() {
    this.#server.close().closeAllConnections();
  }

  #answer({ method, url, headers }, body, response) {
    const { pathname, searchParams: query } = new URL(url, 'http://127.0.0.1');
    const key = decodeURIComponent(pathname.replace('/bucket/', ''));
    const held = this.objects.get(key);
    if (query.has('uploads')) this.#parts = [];
    if (query.has('uploads')) return response.end('<Result><UploadId>1</UploadId></Result>');
    if (query.has('partNumber')) {
      const source = headers['x-amz-copy-source']?.replace('bucket/', '');
      const part = source
        ? inRange(this.objects.get(decodeURIComponent(source)), headers['x-amz-copy-source-range'])
        : body;
      this.#parts[query.get('partNumber') - 1] = part;
      return response.writeHead(200, { etag: etagOf(part) }).end(source && `<R><ETag>${etagOf(part)}</ETag></R>`);
    }
    if (method === 'POST' && this.#parts.slice(0, -1).some(({ length }) => length < 5 * 2 ** 20))
      return refuse(response, 400, 'EntityTooSmall');
    if (method === 'PUT' || method === 'POST') {
      this.objects.set(key, method === 'PUT' ? body : Buffer.concat(this.#parts));
      return response.writeHead(200, { etag: etagOf(body) }).end(method === 'PUT' ? '' : '<R><ETag>1</ETag></R>');
    }
    if (!held) return refuse(response, 404, 'NoSuchKey');
    if (headers['if-match'] && headers['if-match'] !== etagOf(held)) return refuse(response, 412, 'PreconditionFailed');
    if (method === 'DELETE') return this.objects.delete(key) && response.writeHead(204).end();
    const bytes = inRange(held, headers.range);
    response.writeHead(headers.range ? 206 : 200, { etag: etagOf(held), 'content-length': bytes.length });
    if (bytes.length <= this.cutAfter) return response.end(bytes);
    return response.write(bytes.subarray(0, this.cutAfter), () => setTimeout(() => response.destroy(), 20));
  }
}
