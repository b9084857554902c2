// What `--start` names: a result's folder, its cover.json, or a file with one id a line.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../core/base/errors.ts';
import type { Earlier } from '../core/model/start.ts';
import { RESULT_FILES } from '../core/result/files.ts';
import { parseCertificate, parseCover, parseSummary } from '../core/result/read-files.ts';
import { readLines } from './read-options.ts';

function fromFolder(folder: string): Earlier {
  const read = <Content>(name: string, parse: (bytes: Uint8Array, file: string) => Content): Content | undefined => {
    const file = join(folder, name);
    return existsSync(file) ? parse(readFileSync(file), file) : undefined;
  };
  const cover = read(RESULT_FILES.cover, parseCover);
  if (!cover) {
    throw new InputError(`found no ${RESULT_FILES.cover}, expected a folder that solve --out wrote`, { file: folder });
  }
  return {
    cover,
    certificate: read(RESULT_FILES.certificate, parseCertificate),
    multiplier: read(RESULT_FILES.summary, parseSummary)?.multiplier,
  };
}

export async function readStart(path: string, encoding?: string): Promise<Earlier> {
  if (statSync(path).isDirectory()) return fromFolder(path);
  if (path.toLowerCase().endsWith('.json')) return { cover: parseCover(readFileSync(path), path) };
  return { cover: (await readLines(path, encoding)).filter((line) => line.trim() !== '') };
}
