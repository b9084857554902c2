// The files and folders of this machine, as stored data.
import { stat } from 'node:fs/promises';
import type { Source } from '../options.ts';
import { fileChunks } from './chunks.ts';
import { isFolder, isStoredFile, type Stored, type StoredFile, type StoredFolder, storedBytes } from './stored.ts';

/** Its name is its path. */
export const fileAt = (path: string, size: number): StoredFile => ({
  name: path,
  size,
  fetch: (from, to) => fileChunks(path, from, to),
});

export async function folderAt(
  path: string,
  files: readonly { readonly id: string; readonly path: string }[],
): Promise<StoredFolder> {
  const sized = files.map(async (file) => ({ ...fileAt(file.path, (await stat(file.path)).size), id: file.id }));
  return { name: path, files: await Promise.all(sized) };
}

/** Undefined for a stream or a pipe, and for a path with nothing there, which reading it will report. */
export async function asStored(source: Source): Promise<Stored | undefined> {
  if (isFolder(source) || isStoredFile(source)) return source;
  if (source instanceof Uint8Array) return storedBytes(source, 'the input');
  if (typeof source !== 'string') return undefined;
  const stats = await stat(source).catch(() => undefined);
  // The files under /proc say that they are empty.
  if (stats?.isFile() && stats.size > 0) return fileAt(source, stats.size);
  if (!stats?.isDirectory()) return undefined;
  return folderAt(source, (await (await import('../suites/folder-files.ts')).listSets(source)).sets);
}

/** Undefined for bytes and streams. */
export const nameOfSource = (source: Source): string | undefined =>
  typeof source === 'string' ? source : isFolder(source) || isStoredFile(source) ? source.name : undefined;
