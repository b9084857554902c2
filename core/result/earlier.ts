// What `--start` names: a result's folder, its cover.json, or a file with one id a line.
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../base/errors.ts';
import { fileAt } from '../formats/input/disk.ts';
import { readLines } from '../formats/input/open.ts';
import { bytesAt, isFolder, type Stored, type StoredFile } from '../formats/input/stored.ts';
import type { Earlier } from '../model/start.ts';
import { RESULT_FILES } from './files.ts';
import { parseCertificate, parseCover, parseSummary } from './read-files.ts';

/** The files of a result that a start reads. */
export const START_FILES: readonly string[] = [RESULT_FILES.cover, RESULT_FILES.certificate, RESULT_FILES.summary];

export interface StartFiles {
  readonly cover: StoredFile;
  /** Whether the cover is a JSON list, and not one id a line. */
  readonly isJson: boolean;
  readonly certificate?: StoredFile;
  readonly summary?: StoredFile;
}

export function startFilesOf(stored: Stored): StartFiles {
  if (!isFolder(stored)) return { cover: stored, isJson: stored.name.toLowerCase().endsWith('.json') };
  const [cover, certificate, summary] = START_FILES.map((name) => stored.files.find(({ id }) => id === name));
  if (cover) return { cover, isJson: true, certificate, summary };
  const reason = `found no ${RESULT_FILES.cover}, expected a folder that solve --out wrote`;
  throw new InputError(reason, { file: stored.name });
}

const parsed = async <Content>(
  file: StoredFile,
  parse: (bytes: Uint8Array, name: string) => Content,
): Promise<Content> => parse(await bytesAt(file, 0, file.size), file.name);

export const multiplierIn = async ({ summary }: StartFiles): Promise<number | undefined> =>
  summary && (await parsed(summary, parseSummary)).multiplier;

const idsOnLines = async (source: StoredFile | string, encoding?: string): Promise<string[]> =>
  (await readLines(source, encoding)).filter((line) => line.trim() !== '');

export async function readEarlier(stored: Stored, encoding?: string): Promise<Earlier> {
  const { cover, isJson, certificate, summary } = startFilesOf(stored);
  const { multiplier, assignment } = summary ? await parsed(summary, parseSummary) : {};
  return {
    cover: await (isJson ? parsed(cover, parseCover) : idsOnLines(cover, encoding)),
    certificate: certificate && (await parsed(certificate, parseCertificate)),
    multiplier,
    assignment,
  };
}

/** A pipe is read as one id a line. So is a path with nothing there, which that reports. */
export async function readEarlierAt(path: string, encoding?: string): Promise<Earlier> {
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isFile()) return readEarlier(fileAt(path, stats.size), encoding);
  if (!stats?.isDirectory()) return { cover: await idsOnLines(path, encoding) };
  const sizes = await Promise.all(START_FILES.map((id) => stat(join(path, id)).catch(() => undefined)));
  const files = START_FILES.flatMap((id, i) => (sizes[i] ? [{ ...fileAt(join(path, id), sizes[i].size), id }] : []));
  return readEarlier({ name: path, files }, encoding);
}
