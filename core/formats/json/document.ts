import { InputError } from '../../base/errors.ts';
import { guess } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Instance, Problem } from '../../model/instance.ts';
import { DIRECTION_NOTE, isGraphProblem } from '../build.ts';
import { BY_ID, type Entry, GOAL_KEYS, withGoal } from './goal.ts';
import { meantKey, quoteKeys, wrongKey } from './keys.ts';
import { type Asked, LIST_KEYS, type ListKey, Lists } from './lists.ts';
import { buildInstance, type GivenKeys, isFamily, readProblem } from './problems.ts';
import { refuseDisguisedKeys } from './set-system.ts';
import type { Entries } from './stream.ts';
import { describe, type Fields, isRecord, isScalar, mismatch, onLine, readId, readYesOrNo, within } from './values.ts';

const isListKey = (key: string): key is ListKey => (LIST_KEYS as readonly string[]).includes(key);
const SYSTEM_KEYS = ['sets', 'universe', 'required', 'forbidden'];

/** A `target` that is a word only describes. */
const statesGoal = (key: string, value: unknown): boolean =>
  GOAL_KEYS.includes(key) && value !== null && !(key === 'target' && typeof value === 'string' && !/\d/.test(value));

/** Node-link JSON's words for our keys. */
const OUR_KEY: Partial<Record<ListKey, ListKey>> = { nodes: 'vertices', links: 'edges' };

/** A list of scalars under one of our keys, which could also be a set of that name. */
interface HeldList {
  readonly key: string;
  readonly line?: number;
  readonly values: unknown[];
  readonly lines: (number | undefined)[];
}

/**
 * Takes a top-level object piece by piece, from a file or from memory. It is `keyed` if it names its problem or has
 * records under our keys, and `plain` (every key is a set, or a vertex with its neighbours) if it has a list under any other key. Until one of these
 * shows, lists are held back.
 */
export class Document implements Entries {
  private readonly lists: Lists;
  private readonly asksForGraph: boolean;
  private readonly given: GivenKeys = new Map();
  private form?: 'plain' | 'keyed';
  private held: HeldList[] = [];
  private key = '';
  private problem?: Problem;
  /** The list that made the object plain. */
  private firstSet?: { readonly key: string; readonly line?: number };
  /** The entries that are no lists: settings and remarks in a keyed object, faults in a plain one. */
  private readonly others: Entry[] = [];

  constructor(asked: Asked) {
    this.lists = new Lists(asked);
    this.asksForGraph = isGraphProblem(asked.problem);
  }

  value(key: string, value: unknown, line?: number): void {
    if (key !== 'problem') {
      this.others.push({ key, value, line });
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

  list(named: string | undefined, line?: number): void {
    const key = named ?? (this.asksForGraph ? 'edges' : 'sets');
    if (!this.form && !isListKey(key) && key !== 'problem') {
      this.firstSet = { key, line };
      this.settle('plain');
    }
    this.key = key;
    if (!this.form) this.held.push({ key, line, values: [], lines: [] });
    else if (this.form === 'plain') this.addSet(key, line);
    else if (!isListKey(key)) throw unknownList(key, line);
    else if (this.given.has(OUR_KEY[key] ?? key)) throw wrongKey(key, 'it only once', line);
    else this.given.set(OUR_KEY[key] ?? key, line);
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

  finish(): Instance {
    const { lists, others } = this;
    if (!this.form && this.asksForGraph && this.held.length === 0 && others.every(({ value }) => isRecord(value))) {
      this.addNestedNeighbours();
    }
    if (!this.form) this.settle(isFamily(lists.asked.problem) || this.isEmptySystem() ? 'keyed' : 'plain');
    for (const { key, value, line } of others) {
      try {
        this.addOther(key, value);
      } catch (error) {
        throw onLine(line, error);
      }
    }
    if (this.form === 'plain') this.finishPlain();
    const isNodeLink = this.given.has('edges') && lists.nodes.count > 0 && !this.problem && !lists.asked.problem;
    if (isNodeLink)
      lists.notes.push(
        guess(
          'graph-problem',
          phrase`The graph is read for a vertex cover: ${option('problem', 'dominating-set')} asks for the other.`,
        ),
      );
    const instance = buildInstance(lists, this.given, isNodeLink ? 'vertex-cover' : this.problem);
    const groups = this.given.has('groups')
      ? [{ key: 'groups', value: lists.statedGroups, line: this.given.get('groups') }]
      : [];
    return withGoal(instance, [...others.filter(({ key, value }) => statesGoal(key, value)), ...groups]);
  }

  private finishPlain(): void {
    const { lists } = this;
    if (!this.asksForGraph) refuseDisguisedKeys(lists);
    else if (
      lists.asked.problem === 'dominating-set' &&
      lists.asked.directed === undefined &&
      !lists.graph.isSymmetric()
    )
      lists.notes.push(DIRECTION_NOTE);
    this.given.set(this.asksForGraph ? 'edges' : 'sets', undefined);
  }

  /** `{ "a": { "b": {…} } }`, as NetworkX's to_dict_of_dicts gives it. */
  private addNestedNeighbours(): void {
    this.settle('plain');
    for (const { key, value, line } of this.others.splice(0)) {
      this.list(key, line);
      for (const [neighbour, data] of Object.entries(value as Fields)) {
        if (Array.isArray(data))
          throw onLine(line, within(`vertex ${key}`, mismatch(data, "an edge's weight or attributes", neighbour)));
        this.item(neighbour, line);
        this.lists.graph.hasData ||= !isRecord(data) || Object.keys(data).length > 0;
      }
    }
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
      if (this.asksForGraph) this.lists.mentioned.intern(id);
      else this.lists.sets.add({ id, elements: [] }, line);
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
      if (this.asksForGraph) this.lists.graph.join(this.key, readId(value));
      else this.lists.addMember(value);
    } catch (error) {
      throw within(`set ${this.key}`, error);
    }
  }

  private addOther(key: string, value: unknown): void {
    const hint =
      isScalar(value) && !GOAL_KEYS.includes(key)
        ? ''
        : phrase` (sets with weights or other keys belong under "sets", and a graph needs ${option('problem')})`;
    if (this.form === 'plain') throw within(`set ${key}`, mismatch(value, phrase`a list of elements${hint}`));
    if (value === null || value === undefined || statesGoal(key, value)) return;
    if (isListKey(key) && (isRecord(value) || !OUR_KEY[key])) throw mismatch(value, 'a list', key);
    const meant = meantKey(key, ['problem', 'weight', ...LIST_KEYS]);
    if (meant === 'weight') throw wrongKey(key, 'a "weight" in each record');
    const isLacking = meant === 'problem' ? !this.problem : !isScalar(value);
    if (meant && isLacking) throw wrongKey(key, describe(meant));
    const goal = key.length > 5 && key !== 'target' ? meantKey(key, GOAL_KEYS) : undefined;
    if (goal) throw wrongKey(key, describe(goal));
    const isGraph = this.given.has('edges');
    // Node-link JSON always has these two, and neither changes a cover.
    const isIdle = key === 'multigraph' || (key === 'graph' && Object.keys(value).length === 0);
    if (isGraph && key === 'directed') this.lists.directed = readYesOrNo(value, key);
    else if (!isGraph || !isIdle) this.lists.skipped.add(key, value);
  }
}

function unknownList(key: string, line?: number): InputError {
  if (key === 'problem') return new InputError('found a list for "problem", expected its name', { line });
  const meant = meantKey(key, ['weight', ...LIST_KEYS]);
  if (meant === 'weight') return wrongKey(key, 'a "weight" in each record', line);
  if (key === 'demand' || key === 'values')
    return new InputError(`found a list for "${key}", expected ${BY_ID}`, { line });
  if (key === 'graph' || key === 'adjacency')
    return wrongKey(key, '"nodes" and "edges", as node_link_data gives them', line);
  return wrongKey(key, meant ? describe(meant) : `lists only under ${quoteKeys(LIST_KEYS)}`, line);
}
