// What a workbook's sheets share (Office Open XML, ECMA-376): their list, the table of strings, the number formats.
import { posix } from 'node:path';
import { option, phrase } from '../../base/phrase.ts';
import { mismatch } from '../faults.ts';
import { readXml, type XmlVisitor } from '../input/xml.ts';
import { tooLarge } from '../limits.ts';
import type { Archive } from './archive.ts';
import { type Display, displayOf } from './display.ts';

const MAX_STRINGS_BYTES = 128 * 2 ** 20;
const MAX_INDEX_BYTES = 32 * 2 ** 20;
const MAX_SHEETS = 256;

export interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly isHidden: boolean;
}

export interface Book {
  readonly archive: Archive;
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** By a cell's style. */
  readonly displays: readonly Display[];
  /** Whether dates count from 1904, as on early Macs. */
  readonly isFrom1904: boolean;
}

/** Some writers put a prefix on every tag. */
export const localName = (tag: string): string => tag.slice(tag.indexOf(':') + 1);

export const isOn = (attribute: string | undefined): boolean => attribute === '1' || attribute === 'true';

/** A string's text as a cell shows it. Characters that XML cannot hold are written as in `_x000D_`. */
export const cellText = (text: string): string =>
  (text.includes('_x')
    ? text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    : text
  ).trim();

function refuseOtherArchive(names: readonly string[]): never {
  const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  if (has(/^content\.xml$/)) throw mismatch('an OpenDocument file', 'another format: save it as .xlsx or as CSV');
  if (has(/^xl\/workbook\.bin$/)) throw mismatch('a binary workbook (.xlsb)', 'another format: save it as .xlsx');
  if (has(/\.iwa$/)) throw mismatch('a Numbers file', 'another format: export it to Excel or as CSV');
  if (has(/\.npy$/)) {
    const wayIn = phrase`write it with the elements as rows, as scipy.io.mmwrite("matrix.mtx", matrix) does, and add ${option('problem', 'set-cover')}`;
    throw mismatch('NumPy arrays (.npz)', phrase`another format: ${wayIn}`);
  }
  throw mismatch('a zip archive', 'an Excel workbook or text: unpack it first');
}

const readTags = (
  archive: Archive,
  part: string,
  open: XmlVisitor['open'],
  close?: XmlVisitor['close'],
): Promise<void> =>
  readXml(archive.part(part, MAX_INDEX_BYTES), {
    open: (tag, attribute) => open(localName(tag), attribute),
    close: (tag) => close?.(localName(tag)),
  });

interface Relationship {
  readonly id?: string;
  readonly type: string;
  readonly part: string;
}

/** The parts of the archive that `owner` refers to. Nothing outside it is ever opened. */
async function relationshipsOf(archive: Archive, owner: string): Promise<Relationship[]> {
  const folder = posix.dirname(owner);
  const list = posix.join(folder, '_rels', `${posix.basename(owner)}.rels`);
  const found: Relationship[] = [];
  if (archive.sizeOf(list) === undefined) return found;
  await readTags(archive, list, (tag, attribute) => {
    if (tag !== 'Relationship' || attribute('TargetMode') === 'External') return;
    const part = posix.resolve('/', folder, attribute('Target') ?? '').slice(1);
    found.push({ id: attribute('Id'), type: posix.basename(attribute('Type') ?? ''), part });
  });
  return found;
}

async function readStrings(archive: Archive, part: string): Promise<string[]> {
  const strings: string[] = [];
  let text = '';
  let isInText = false;
  // A phonetic reading is no part of the text.
  let isPhonetic = false;
  const track = (tag: string, isOpen: boolean): void => {
    if (tag === 't') isInText = isOpen;
    else if (tag === 'rPh') isPhonetic = isOpen;
    else if (tag === 'si' && isOpen) text = '';
    else if (tag === 'si') strings.push(cellText(text));
  };
  await readXml(archive.part(part, MAX_STRINGS_BYTES), {
    open: (tag) => track(localName(tag), true),
    close: (tag) => track(localName(tag), false),
    text: (piece) => {
      if (isInText && !isPhonetic) text += piece;
    },
  });
  return strings;
}

async function readDisplays(archive: Archive, part: string): Promise<Display[]> {
  const custom = new Map<number, Display>();
  const displays: Display[] = [];
  let list = '';
  const open: XmlVisitor['open'] = (tag, attribute) => {
    const id = Number(attribute('numFmtId'));
    if (tag === 'cellXfs' || tag === 'numFmts') list = tag;
    else if (tag === 'numFmt' && list === 'numFmts') custom.set(id, displayOf(id, attribute('formatCode')));
    else if (tag === 'xf' && list === 'cellXfs') displays.push(custom.get(id) ?? displayOf(id));
  };
  await readTags(archive, part, open, (tag) => {
    if (tag === list) list = '';
  });
  return displays;
}

export async function readBook(archive: Archive): Promise<Book> {
  const main =
    (await relationshipsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.part ?? 'xl/workbook.xml';
  if (!/workbook\d*\.xml$/i.test(main) || archive.sizeOf(main) === undefined) refuseOtherArchive(archive.names());
  const related = await relationshipsOf(archive, main);
  const parts = new Map(related.filter(({ type }) => type === 'worksheet').map(({ id, part }) => [id, part]));
  const sheets: Sheet[] = [];
  let isFrom1904 = false;
  await readTags(archive, main, (tag, attribute) => {
    if (tag === 'workbookPr') isFrom1904 ||= isOn(attribute('date1904'));
    const part =
      tag === 'sheet' ? parts.get(attribute('r:id') ?? attribute('d3p1:id') ?? attribute('ns1:id')) : undefined;
    if (part === undefined || sheets.some((sheet) => sheet.part === part)) return;
    if (sheets.length === MAX_SHEETS)
      throw tooLarge(`found more than ${MAX_SHEETS} sheets: save the one that is meant as CSV`);
    sheets.push({ name: attribute('name') ?? '', part, isHidden: /hidden/i.test(attribute('state') ?? '') });
  });
  const partOf = (wanted: string): string | undefined =>
    related.find(({ type, part }) => type === wanted && archive.sizeOf(part))?.part;
  const [strings, styles] = [partOf('sharedStrings'), partOf('styles')];
  return {
    archive,
    sheets,
    strings: strings ? await readStrings(archive, strings) : [],
    displays: styles ? await readDisplays(archive, styles) : [],
    isFrom1904,
  };
}
