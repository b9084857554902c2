import { tooLarge } from '../limits.ts';
import { CLOSE_LIST, CLOSE_OBJECT, COMMA, END, NEEDS_MORE, OPEN_LIST, OPEN_OBJECT, Scanner } from './scanner.ts';
import { describe, namedSet } from './values.ts';

/** An instance nests four deep; the rest is room for notes that we skip. */
export const MAX_NESTING = 64;
/** The items of the top-level lists are read one at a time, so these limit one item, not the file. */
export const MAX_ITEM_BYTES = 2 ** 28;
export const MAX_ITEM_LENGTH = 2 ** 25;

/** Takes the entries of a top-level object. A file that is one list has no key. */
export interface Entries {
  /** An entry that is no list. */
  value(key: string, value: unknown, line?: number): void;
  /** A list begins; its items follow. */
  list(key: string | undefined, line?: number): void;
  item(value: unknown, line?: number): void;
}

/** With `isLines`, the text is items that follow each other with no list around them, as in JSON Lines. */
export interface Framing {
  readonly isLines?: boolean;
  readonly linesBefore?: number;
}

/** A top-level list, or the object around them all, of which `count` entries have been read. */
interface Container {
  readonly closer: number;
  readonly holdsSets?: boolean;
  count: number;
}

/**
 * Hands a document its lists item by item. `JSON.parse` will not do: it needs the whole file as one string, rounds
 * long numbers, reorders keys that look like numbers and lets a repeated key replace the first.
 */
class Parser {
  readonly scanner = new Scanner();
  private readonly document: Entries;
  private readonly open: Container[] = [];
  private readonly isLines: boolean;
  private started = false;

  constructor(document: Entries, { isLines = false, linesBefore = 0 }: Framing) {
    this.isLines = isLines;
    this.scanner.line += linesBefore;
    this.document = document;
  }

  /** Reads all the whole items in the window. */
  advance(): void {
    const { scanner } = this;
    let { at, line } = scanner;
    try {
      if (this.isLines) for (; scanner.peek() !== END; { at, line } = scanner) this.item();
      else for (; !this.started || this.open.length > 0; { at, line } = scanner) this.step();
      if (scanner.peek() !== END) scanner.unexpected('the end of the file');
    } catch (error) {
      if (error !== NEEDS_MORE) throw error;
      scanner.at = at;
      scanner.line = line;
    }
  }

  /** A step changes nothing until it has read all that it needs, so it can be run again on a longer window. */
  private step(): void {
    const { open } = this;
    if (!this.started) {
      this.start();
      return;
    }
    const container = open[open.length - 1];
    if (!this.hasNext(container.closer, container.count)) open.pop();
    else if (container.closer === CLOSE_LIST || container.holdsSets) this.item(container.holdsSets);
    else this.entry();
    container.count++;
  }

  private start(): void {
    const { scanner } = this;
    if (scanner.takes(OPEN_LIST)) this.openList(undefined, scanner.line, CLOSE_LIST);
    else if (scanner.takes(OPEN_OBJECT)) this.open.push({ closer: CLOSE_OBJECT, count: 0 });
    else scanner.unexpected('a JSON object');
    this.started = true;
  }

  private entry(): void {
    const { scanner } = this;
    const key = scanner.key();
    const { line } = scanner;
    if (scanner.takes(OPEN_LIST)) this.openList(key, line, CLOSE_LIST);
    else if (key === 'sets' && scanner.takes(OPEN_OBJECT)) this.openList(key, line, CLOSE_OBJECT);
    else this.document.value(key, this.value(2), line);
  }

  private openList(key: string | undefined, line: number, closer: number): void {
    this.document.list(key, line);
    this.open.push({ closer, holdsSets: closer === CLOSE_OBJECT, count: 0 });
  }

  private item(isNamed?: boolean): void {
    const { scanner } = this;
    scanner.peek();
    const { line } = scanner;
    this.document.item(isNamed ? namedSet(scanner.key(), this.value(3)) : this.value(3), line);
  }

  /** Reads the comma before an entry, or the bracket after the last. */
  private hasNext(closer: number, count: number): boolean {
    const { scanner } = this;
    if (count > 0 && scanner.takes(COMMA)) return true;
    if (scanner.takes(closer)) return false;
    return count === 0 || scanner.unexpected(`a comma or ${String.fromCharCode(closer)}`);
  }

  private value(depth: number): unknown {
    const { scanner } = this;
    const first = scanner.peek();
    if (first !== OPEN_LIST && first !== OPEN_OBJECT) return scanner.scalar();
    if (depth > MAX_NESTING) scanner.fail(`found nesting more than ${MAX_NESTING} deep, expected at most that`);
    scanner.at++;
    return first === OPEN_LIST ? this.list(depth) : this.record(depth);
  }

  private list(depth: number): unknown[] {
    const list: unknown[] = [];
    while (this.hasNext(CLOSE_LIST, list.length)) {
      if (list.push(this.value(depth + 1)) > MAX_ITEM_LENGTH) this.refuseItem(`${MAX_ITEM_LENGTH} members`);
    }
    return list;
  }

  private record(depth: number): Record<string, unknown> {
    const record: Record<string, unknown> = {};
    for (let count = 0; this.hasNext(CLOSE_OBJECT, count); count++) {
      const key = this.scanner.key();
      if (Object.hasOwn(record, key)) this.scanner.fail(`found the key ${describe(key)} twice, expected it once`);
      const value = this.value(depth + 1);
      if (key !== '__proto__') record[key] = value;
    }
    return record;
  }

  refuseItem(limit: string): never {
    throw tooLarge(`found one item of more than ${limit}, expected less: write the sets as a table`, this.scanner.line);
  }
}

export async function streamInto(
  document: Entries,
  chunks: AsyncIterable<Uint8Array>,
  framing: Framing = {},
): Promise<void> {
  const parser = new Parser(document, framing);
  const { scanner } = parser;
  let waiting: Uint8Array[] = [];
  let waitingBytes = 0;
  for await (const chunk of chunks) {
    waiting.push(chunk);
    waitingBytes += chunk.length;
    // The window doubles around an unfinished item, so reading it again and again takes linear time in all.
    if (waitingBytes < scanner.unread && waitingBytes + scanner.unread <= MAX_ITEM_BYTES) continue;
    scanner.extend(waiting, false);
    waiting = [];
    waitingBytes = 0;
    parser.advance();
    if (scanner.unread > MAX_ITEM_BYTES) parser.refuseItem(`${MAX_ITEM_BYTES} bytes`);
  }
  scanner.extend(waiting, true);
  parser.advance();
}
