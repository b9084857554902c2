// Makes one object of several inside S3, so that their bytes pass through no Lambda.
import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  type PutObjectCommandInput,
  type S3Client,
  UploadPartCommand,
  UploadPartCopyCommand,
} from '@aws-sdk/client-s3';
import pMap from 'p-map';
import type { Piece } from './store.ts';

/** S3's least for any part but the last. */
export const LEAST_PART_BYTES = 5 * 2 ** 20;
/** Several copies of this size end sooner than one of S3's most, 5 GiB. */
const COPY_BYTES = 2 ** 28;
const PARTS_AT_ONCE = 8;

/** Some bytes of a piece. */
export interface Slice {
  readonly piece: Piece;
  readonly from: number;
  readonly to: number;
}

/** The parts of the whole. One of a single slice is copied. Slices that are too small for that are put together. */
export function partsOf(pieces: readonly Piece[]): Slice[][] {
  const parts: Slice[][] = [];
  let lacking = 0;
  for (const piece of pieces) {
    for (let from = 0; from < piece.size; ) {
      const left = piece.size - from;
      const length = lacking > 0 ? Math.min(lacking, left) : left < 2 * COPY_BYTES ? left : COPY_BYTES;
      const slice = { piece, from, to: from + length };
      if (lacking > 0) parts[parts.length - 1].push(slice);
      else parts.push([slice]);
      lacking = Math.max(0, (lacking || LEAST_PART_BYTES) - length);
      from += length;
    }
  }
  return parts;
}

/** `read` gives the bytes of some slices, end to end. */
export async function joinInParts(
  client: S3Client,
  { Bucket, Key, ContentType, Metadata, IfMatch, IfNoneMatch }: PutObjectCommandInput,
  pieces: readonly Piece[],
  read: (slices: readonly Slice[]) => Promise<Uint8Array>,
): Promise<{ ETag?: string }> {
  // The SDK gives each part that it sends this checksum, which the upload must then expect.
  const creation = { Bucket, Key, ContentType, Metadata, ChecksumAlgorithm: 'CRC32' } as const;
  const { UploadId } = await client.send(new CreateMultipartUploadCommand(creation));
  const upload = { Bucket, Key, UploadId };
  const send = async (slices: readonly Slice[], index: number) => {
    const part = { ...upload, PartNumber: index + 1 };
    const [{ piece, from, to }] = slices;
    const copy = {
      CopySource: `${Bucket}/${piece.key.split('/').map(encodeURIComponent).join('/')}`,
      CopySourceIfMatch: piece.etag,
      CopySourceRange: to - from < piece.size ? `bytes=${from}-${to - 1}` : undefined,
    };
    const sent =
      slices.length > 1
        ? await client.send(new UploadPartCommand({ ...part, Body: await read(slices), ChecksumAlgorithm: 'CRC32' }))
        : (await client.send(new UploadPartCopyCommand({ ...part, ...copy }))).CopyPartResult;
    return { PartNumber: part.PartNumber, ETag: sent?.ETag, ChecksumCRC32: sent?.ChecksumCRC32 };
  };
  try {
    const Parts = await pMap(partsOf(pieces), send, { concurrency: PARTS_AT_ONCE });
    return await client.send(
      new CompleteMultipartUploadCommand({ ...upload, IfMatch, IfNoneMatch, MultipartUpload: { Parts } }),
    );
  } catch (error) {
    await client.send(new AbortMultipartUploadCommand(upload)).catch(() => {});
    throw error;
  }
}
