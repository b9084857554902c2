import { randomUUID } from 'node:crypto';
import { accessSync, constants, createReadStream, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Readable } from 'node:stream';
import { Upload } from '@aws-sdk/lib-storage';
import pMap from 'p-map';
import { badOption, InputError } from '../../core/base/errors.ts';
import { RESULT_FILES } from '../../core/result/files.ts';
import { MAX_KEY_BYTES, PREFIX } from '../../functions/keys.ts';
import { uploadId } from '../../functions/upload/identity.ts';
import { counted, formatCount, printable } from '../../report/words.ts';
import { checkFolder } from '../output.ts';
import { print, say } from '../terminal.ts';
import { type Cloud, withCloud } from './connection.ts';
import { deliver } from './fetch.ts';
import type { CloudFlags } from './flags.ts';
import { metadataOf } from './metadata.ts';
import { awaitOutcome, type Found, superseded } from './uploads.ts';

const STANDARD_INPUT = '-';
const FILES_AT_ONCE = 8;
const MAX_PARTS = 10_000;
const PART_BYTES = 16 * 2 ** 20;
/** The metadata field by which a submission knows its own upload. */
const TOKEN = 'submission';

function keyOf(file: string, flags: CloudFlags): string {
  const name = flags.name ?? (file === STANDARD_INPUT ? 'stdin' : basename(file));
  const key = (flags.batch ? PREFIX.batch : PREFIX.instances) + name;
  if (name.split('/').some((part) => ['', '.', '..'].includes(part)) || Buffer.byteLength(key) > MAX_KEY_BYTES) {
    throw badOption(`--name: found ${JSON.stringify(name)}, expected a file's name or path of at most 1,000 bytes`);
  }
  return key;
}

export function checkUploadable(file: string): void {
  accessSync(file, constants.R_OK);
  if (!statSync(file).isDirectory()) return;
  const asOne = `If each file in it is a set, submit what \`snc-cover convert ${file} --to json --out FILE\` writes`;
  const asMany = `If each is an instance, submit ${join(file, '*')}`;
  throw new InputError(`found a folder, expected a file. ${asOne}. ${asMany}`, { file });
}

/** Each file by the key that it is to have. Nothing is uploaded unless all of them can be. */
function filesByKey(files: readonly string[], flags: CloudFlags): Map<string, string> {
  const byKey = new Map<string, string>();
  for (const file of files) {
    if (file !== STANDARD_INPUT) checkUploadable(file);
    const key = keyOf(file, flags);
    if (byKey.has(key)) throw badOption(`${byKey.get(key)} and ${file} would both be uploaded as ${key}`);
    byKey.set(key, file);
  }
  return byKey;
}

async function upload(cloud: Cloud, file: string, key: string, metadata: Record<string, string>): Promise<void> {
  const fromInput = file === STANDARD_INPUT;
  // Wrapped, for the SDK would trust a file stream's size, which a named pipe does not have.
  const body = Readable.from(fromInput ? process.stdin : createReadStream(file), { objectMode: false });
  const transfer = new Upload({
    client: cloud.s3,
    params: { Bucket: cloud.bucket, Key: key, Body: body, Metadata: metadata },
    partSize: fromInput ? PART_BYTES : Math.max(PART_BYTES, Math.ceil(statSync(file).size / MAX_PARTS)),
  });
  transfer.on('httpUploadProgress', ({ loaded = 0 }) => {
    cloud.display.show({ phase: `uploading ${printable(key)}, ${formatCount(Math.round(loaded / 1e6))} MB` });
  });
  await transfer.done();
}

async function ownUpload({ store }: Cloud, key: string, token: string): Promise<Found> {
  const info = await store.head(key);
  if (info?.metadata[TOKEN] !== token) throw superseded(key);
  return { key, id: uploadId(key, info) };
}

export async function submit(files: string[], flags: CloudFlags): Promise<void> {
  const waits = flags.wait || flags.json || flags.out !== undefined;
  if (waits && files.length > 1) {
    throw badOption('--wait, --out and --json take one file. For many, submit with --batch, then run batch --wait');
  }
  const token = randomUUID();
  const metadata = { ...(await metadataOf(flags)), [TOKEN]: token };
  const byKey = filesByKey(files, flags);
  if (flags.out !== undefined) checkFolder(flags.out, Object.values(RESULT_FILES), files);

  await withCloud(flags, async (cloud) => {
    await pMap(byKey, ([key, file]) => upload(cloud, file, key, metadata), { concurrency: FILES_AT_ONCE });
    const keys = [...byKey.keys()];
    if (waits) {
      const outcome = await awaitOutcome(cloud, await ownUpload(cloud, keys[0], token));
      await deliver(cloud, keys[0], outcome, flags);
      return;
    }
    cloud.display.stop();
    await print(keys.map((key) => `${printable(key)}\n`));
    const next = flags.batch ? '`cloud batch` starts a batch now' : '`cloud fetch NAME --wait` gets a result';
    if (!flags.quiet) say(`Uploaded ${counted(keys.length, 'file')} to ${cloud.bucket}; ${next}.`);
  });
}
