import { IntList } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { Note } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Problem } from '../../model/instance.ts';
import { NameTable } from '../../model/name-table.ts';
import { Edges, readVertex } from './edges.ts';
import { IdList } from './ids.ts';
import { Records } from './records.ts';
import { Amounts } from './rules.ts';
import { SkippedKeys } from './skipped.ts';
import {
  type Fields,
  isRecord,
  isScalar,
  mismatch,
  readCoordinate,
  readId,
  readList,
  readPair,
  within,
} from './values.ts';

/** What the options say of a document. */
export interface Asked {
  /** Stands in for a missing `problem` key. */
  readonly problem?: Problem;
  /** Overrides the `directed` key. */
  readonly directed?: boolean;
  /** The lists are the rows of a 0/1 matrix, and stand for these. */
  readonly rows?: 'sets' | 'elements';
}

export const MATRIX_FLAGS = phrase`${option('rows', 'sets')} or ${option('rows', 'elements')}, to say what its rows are`;

/** Where the items of one top-level list go. */
export interface ItemSink {
  add(value: unknown, line?: number): void;
}

/** A list whose items are lists themselves, named by their position. */
class Tuples implements ItemSink {
  private readonly noun: string;
  private readonly read: (value: unknown, index: number) => void;
  private readonly lines = new IntList();

  constructor(noun: string, read: (value: unknown, index: number) => void) {
    this.noun = noun;
    this.read = read;
  }

  get count(): number {
    return this.lines.length;
  }

  add(value: unknown, line = 0): void {
    try {
      this.read(value, this.count);
    } catch (error) {
      throw within(`${this.noun} ${this.count + 1}`, error);
    }
    this.lines.push(line);
  }

  readonly refuse = (index: number, reason: string): never => {
    throw new InputError(`${this.noun} ${index + 1}: ${reason}`, { line: this.lines.data[index] || undefined });
  };
}

function scalarAs(key: string, value: unknown, expected: string): Fields {
  if (!isScalar(value)) throw mismatch(value, expected);
  return { [key]: value };
}

export const LIST_KEYS = [
  'sets',
  'universe',
  'required',
  'forbidden',
  'vertices',
  'nodes',
  'edges',
  'links',
  'points',
  'intervals',
  'paths',
  'bags',
  'groups',
] as const;
export type ListKey = (typeof LIST_KEYS)[number];

/** Every top-level list that some problem has, in flat arrays. A key means the same in each problem that has it. */
export class Lists implements Record<ListKey, ItemSink> {
  readonly asked: Asked;
  readonly skipped = new SkippedKeys();
  readonly notes: Note[] = [];
  /** What the document says under `directed`. */
  directed?: boolean;
  /** The members of sets, or the vertices that edges and paths name, in order of first appearance. */
  readonly mentioned = new NameTable();
  readonly members = new IntList();
  /** Where each set's members begin. */
  readonly memberStart = new IntList();
  readonly amounts = new Amounts();
  readonly graph = new Edges(this.mentioned);
  readonly pathEnds = new IntList();
  readonly bagPoints: number[] = [];
  readonly bagOfPoint = new IntList();

  readonly universe = new IdList();
  readonly required = new IdList();
  readonly forbidden = new IdList();

  readonly sets = new Records(this.skipped, {
    noun: 'set',
    numbers: ['weight'],
    others: ['elements'],
    extras: ['amounts'],
    expand: (value) => ({ elements: readList(value, '{ "id", "weight", "elements" } or a list of elements') }),
    readOthers: ({ elements, amounts }) => {
      const first = this.members.length;
      this.memberStart.push(first);
      for (const member of readList(elements, 'a list of ids', 'elements')) this.addMember(member);
      if (amounts !== undefined && amounts !== null)
        this.amounts.add(this.memberStart.length - 1, this.members.view().subarray(first), amounts);
    },
  });

  readonly vertices = new Records(this.skipped, {
    noun: 'vertex',
    numbers: ['weight'],
    expand: (value) => scalarAs('id', value, '{ "id", "weight" } or an id'),
  });

  /** The vertices of node-link JSON. */
  readonly nodes = new Records(this.skipped, {
    noun: 'node',
    numbers: ['weight'],
    expand: (value) => ({ id: value }),
    readNodeId: readVertex,
  });

  readonly points = new Records(this.skipped, {
    noun: 'point',
    numbers: ['at', 'weight', 'priority'],
    expand: (value) => scalarAs('at', value, '{ "at" } or a number'),
  });

  readonly intervals = new Records(this.skipped, {
    noun: 'interval',
    numbers: ['start', 'end', 'weight', 'priority'],
    expand: (value) => {
      const [start, end] = readPair(value, '{ "start", "end" } or [start, end]');
      return { start, end };
    },
  });

  readonly paths = new Records(this.skipped, {
    noun: 'path',
    numbers: ['weight'],
    others: ['from', 'to'],
    expand: (value) => {
      const [from, to] = readPair(value, '{ "from", "to" } or [from, to]');
      return { from, to };
    },
    readOthers: ({ from, to }) => {
      this.pathEnds.push(this.mentioned.intern(readId(from, 'from')));
      this.pathEnds.push(this.mentioned.intern(readId(to, 'to')));
    },
  });

  readonly edges = new Tuples('edge', (value) => this.graph.add(value));
  readonly links = this.edges;

  readonly bags = new Tuples('bag', (value, bag) => {
    for (const point of readList(value, 'a list of numbers')) {
      this.bagPoints.push(readCoordinate(point));
      this.bagOfPoint.push(bag);
    }
  });

  /** They name sets, and so are read last, as they were written. */
  readonly statedGroups: unknown[] = [];
  readonly groups = new Tuples('group', (value) => this.statedGroups.push(value));

  constructor(asked: Asked) {
    this.asked = asked;
  }

  /** Adds an element to the last set, or a cell to the last row of a matrix. */
  addMember(member: unknown): void {
    const isCell = typeof member === 'boolean';
    if (isCell && !this.asked.rows) throw mismatch(member, phrase`an id, or if this is a matrix, ${MATRIX_FLAGS}`);
    if (isRecord(member))
      throw mismatch(
        member,
        phrase`an id, or if the lists are edges, ${option('problem', 'vertex-cover')} or dominating-set`,
      );
    this.members.push(this.mentioned.intern(readId(isCell ? Number(member) : member)));
  }
}
