import { InputError } from '../../base/errors.ts';
import type { Instance, Problem } from '../../model/instance.ts';
import { meantKey, quoteKeys, wrongKey } from './keys.ts';
import { LIST_KEYS, type ListKey, Lists } from './lists.ts';
import { buildInstance, type GivenKeys, isFamily, readProblem } from './problems.ts';
import { refuseDisguisedKeys } from './set-system.ts';
import { describe, isRecord, isScalar, mismatch, within } from './values.ts';

const isListKey = (key: string): key is ListKey => (LIST_KEYS as readonly string[]).includes(key);
const SYSTEM_KEYS = ['sets', 'universe', 'required', 'forbidden'];

/** An entry of `"sets": { "A": … }` as a record. */
export function namedSet(id: unknown, value: unknown): unknown {
  return isRecord(value) ? { ...value, id } : { id, elements: value };
}

/** A list of scalars under one of our keys, which could also be a set of that name. */
interface HeldList {
  readonly key: string;
  readonly line?: number;
  readonly values: unknown[];
  readonly lines: (number | undefined)[];
}

/**
 * Takes a top-level object piece by piece, from a file or from memory. It is `keyed` if it names its problem or has
 * records under our keys, and `plain` (every key is a set) if it has a list under any other key. Until one of these
 * shows, lists are held back.
 */
export class Document {
  private readonly lists = new Lists();
  private readonly given: GivenKeys = new Map();
  private form?: 'plain' | 'keyed';
  private held: HeldList[] = [];
  private key = '';
  private problem?: Problem;
  /** The list that made the object plain. */
  private firstSet?: { readonly key: string; readonly line?: number };
  /** The entries that are no lists: notes in a keyed object, faults in a plain one. */
  private readonly notes: { readonly key: string; readonly value: unknown; readonly line?: number }[] = [];

  /** An entry that is no list. */
  value(key: string, value: unknown, line?: number): void {
    if (key !== 'problem') {
      this.notes.push({ key, value, line });
      return;
    }
    if (this.problem) throw wrongKey(key, 'it only once', line);
    try {
      this.problem = readProblem(value);
    } catch (error) {
      throw onLine(line, error);
    }
    this.settle('keyed');
  }

  /** A list begins; its items follow. */
  list(key: string, line?: number): void {
    if (!this.form && !isListKey(key) && key !== 'problem') {
      this.firstSet = { key, line };
      this.settle('plain');
    }
    this.key = key;
    if (!this.form) this.held.push({ key, line, values: [], lines: [] });
    else if (this.form === 'plain') this.addSet(key, line);
    else if (!isListKey(key)) throw unknownList(key, line);
    else if (this.given.has(key)) throw wrongKey(key, 'it only once', line);
    else this.given.set(key, line);
  }

  item(value: unknown, line?: number): void {
    if (this.form !== 'keyed' && !isScalar(value) && isListKey(this.key)) this.settle('keyed');
    if (!this.form) {
      const { values, lines } = this.held[this.held.length - 1];
      values.push(value);
      lines.push(line);
      return;
    }
    try {
      if (this.form === 'plain') this.addMember(value);
      else this.lists[this.key as ListKey].add(value, line);
    } catch (error) {
      throw onLine(line, SYSTEM_KEYS.indexOf(this.key) > 0 && this.form === 'keyed' ? within(this.key, error) : error);
    }
  }

  /** `asked` is the problem that the options name. */
  finish(asked?: Problem): Instance {
    if (!this.form) this.settle(isFamily(asked) || this.isEmptySystem() ? 'keyed' : 'plain');
    for (const { key, value, line } of this.notes) this.checkNote(key, value, line);
    if (this.form === 'plain') {
      refuseDisguisedKeys(this.lists);
      this.given.set('sets', undefined);
    }
    return buildInstance(this.lists, this.given, this.problem, asked);
  }

  private settle(form: 'plain' | 'keyed'): void {
    if (this.firstSet && form === 'keyed') throw unknownList(this.firstSet.key, this.firstSet.line);
    const { held } = this;
    this.form = form;
    this.held = [];
    for (const { key, line, values, lines } of held) {
      this.list(key, line);
      for (let i = 0; i < values.length; i++) this.item(values[i], lines[i]);
    }
  }

  private isEmptySystem(): boolean {
    const hasNoSets = this.held.some(({ key, values }) => key === 'sets' && values.length === 0);
    return hasNoSets && this.held.every(({ key }) => SYSTEM_KEYS.includes(key));
  }

  private addSet(id: string, line?: number): void {
    try {
      this.lists.sets.add({ id, elements: [] }, line);
    } catch (error) {
      throw onLine(line, error);
    }
  }

  private addMember(value: unknown): void {
    if (!isScalar(value)) {
      const key = meantKey(this.key, LIST_KEYS) ?? 'sets';
      throw within(`set ${this.key}`, mismatch(value, `an id (lists and records belong under a key like "${key}")`));
    }
    try {
      this.lists.addMember(value);
    } catch (error) {
      throw within(`set ${this.key}`, error);
    }
  }

  private checkNote(key: string, value: unknown, line?: number): void {
    const hint = isScalar(value) ? '' : ' (sets with weights belong under "sets")';
    if (this.form === 'plain') throw onLine(line, within(`set ${key}`, mismatch(value, `a list of elements${hint}`)));
    if (value === null || value === undefined) return;
    if (isListKey(key)) throw onLine(line, mismatch(value, 'a list', key));
    const meant = meantKey(key, ['problem', 'weight', ...LIST_KEYS]);
    if (meant === 'weight') throw wrongKey(key, 'a "weight" in each record', line);
    const isLacking = meant === 'problem' ? !this.problem : !isScalar(value);
    if (meant && isLacking) throw wrongKey(key, describe(meant), line);
  }
}

function onLine(line: number | undefined, error: unknown): unknown {
  return error instanceof InputError ? new InputError(error.reason, { line }) : error;
}

function unknownList(key: string, line?: number): InputError {
  if (key === 'problem') return new InputError('found a list for "problem", expected its name', { line });
  const meant = meantKey(key, ['weight', ...LIST_KEYS]);
  if (meant === 'weight') return wrongKey(key, 'a "weight" in each record', line);
  return wrongKey(key, meant ? describe(meant) : `lists only under ${quoteKeys(LIST_KEYS)}`, line);
}
