// An instance of one of the other models, with its required and forbidden sets worked in: what the algorithms see.
import { gather, positionsOf, sharedInts } from '../base/arrays.ts';
import { MAX_NAMED_ELEMENTS, NoCoverError } from '../base/errors.ts';
import { ExactSum, roundExpansion } from '../base/exact-sum.ts';
import { option, type Phrase, phrase } from '../base/phrase.ts';
import { selectRows } from '../base/rows.ts';
import { finish } from '../base/work.ts';
import type { Model } from '../model/goal.ts';
import { exactBudget, exactTarget } from '../model/goal-target.ts';
import type { Instance } from '../model/instance.ts';
import { nameOf } from '../model/names.ts';
import { type SetSystem, systemFromElements } from '../model/set-system.ts';
import { compare, type Expansion, minus, plus } from './expansions.ts';

export type OtherModel = Exclude<Model, 'plain'>;

/**
 * All three models weigh a choice's weight against its value. With demands, each of an element's first d(e) chosen
 * sets is worth 1, and all of that value is needed.
 */
export interface Problem {
  readonly model: OtherModel;
  /** The same sets, of which those that are not free to be chosen are empty, over the elements still at stake. */
  readonly system: SetSystem;
  /** [n] from 1; only with demands */
  readonly demand?: Int32Array;
  /** [n] positive */
  readonly value: Float64Array;
  /** What the required sets leave of the budget, or of the value needed. */
  readonly limit: Expansion;
}

/** A problem, with its place in the instance. */
export interface ModelProblem extends Problem {
  /** [n] each element's index in the instance */
  readonly elements: Int32Array;
  /** The value of choosing every free set. */
  readonly reachable: Expansion;
  readonly requiredWeights: Float64Array;
  /** The value that the required sets cover. */
  readonly requiredValue: Expansion;
}

/** [n] how many of the given sets hold each element. */
export function countHolders({ elementCount, setStart, setElements }: SetSystem, sets: Iterable<number>): Int32Array {
  const holders = new Int32Array(elementCount);
  for (const set of sets) for (let i = setStart[set]; i < setStart[set + 1]; i++) holders[setElements[i]]++;
  return holders;
}

/** The sum of `value`, which is 1 where absent, over the elements that `counts`. */
function valueWhere({ value, elementCount }: Instance, counts: (element: number) => boolean): number[] {
  const sum = new ExactSum();
  for (let element = 0; element < elementCount; element++) if (counts(element)) sum.add(value?.[element] ?? 1);
  return sum.parts();
}

/** Throws if any element `isShort`, naming the first. */
function refuseShort(instance: Instance, isShort: (element: number) => boolean, say: (names: string) => Phrase): void {
  const short = positionsOf(new Uint8Array(instance.elementCount).map((_, element) => +isShort(element)));
  if (short.length === 0) return;
  const names = Array.from(short.subarray(0, MAX_NAMED_ELEMENTS), (element) => nameOf(instance.elementNames, element));
  const more = short.length > names.length ? ` and ${short.length - names.length} more` : '';
  throw new NoCoverError(names, short.length, say(names.join(', ') + more));
}

function roomLeft(instance: Instance, requiredWeights: Float64Array): Expansion {
  const room = minus(exactBudget(instance), requiredWeights);
  if (roundExpansion(room) >= 0) return room;
  const weight = roundExpansion(plus([], requiredWeights));
  const message = `no choice exists: the required sets weigh ${weight}, which is more than the budget of ${instance.budget}`;
  throw new NoCoverError([], 0, message);
}

/** [m] 1 for each set that is neither required nor forbidden, and that fits the budget if there is one. */
function freeSets({ weight, required, forbidden }: Instance, room?: Expansion): Uint8Array {
  const isFree = new Uint8Array(weight.length).map((_, set) => +(!room || compare([weight[set]], room) <= 0));
  for (const set of required ?? []) isFree[set] = 0;
  for (const set of forbidden ?? []) isFree[set] = 0;
  return isFree;
}

function restrict(whole: SetSystem, isFree: Uint8Array, elements: Int32Array): SetSystem {
  if (elements.length === whole.elementCount && !isFree.includes(0)) return whole;
  const label = Int32Array.from(isFree, (free, set) => free * (set + 1));
  const byElement = { start: whole.elementStart, items: whole.elementSets };
  return systemFromElements(whole.weight, finish(selectRows(byElement, elements, label, sharedInts)));
}

/** `whole` is the instance's pairs, spelled out. Throws a {@link NoCoverError} if no choice meets the goal. */
export function modelProblem(instance: Instance, model: OtherModel, whole: SetSystem): ModelProblem {
  const { required = new Int32Array(0), demand, value } = instance;
  const requiredWeights = gather(whole.weight, required);
  const room = model === 'budget' ? roomLeft(instance, requiredWeights) : undefined;
  const isFree = freeSets(instance, room);
  const held = countHolders(whole, required);
  const offered = countHolders(whole, positionsOf(isFree));
  const keep = (isOpen: (element: number) => boolean) => {
    const elements = positionsOf(new Uint8Array(whole.elementCount).map((_, element) => +isOpen(element)));
    const system = restrict(whole, isFree, elements);
    return { model, system, elements, requiredWeights, value: new Float64Array(elements.length).fill(1) };
  };

  if (model === 'demand' && demand) {
    const isShort = (element: number): boolean => held[element] + offered[element] < demand[element];
    refuseShort(
      instance,
      isShort,
      (names) => `no cover exists: too few sets may be chosen to meet the demand of ${names}`,
    );
    const open = keep((element) => held[element] < demand[element]);
    const left = open.elements.map((element) => demand[element] - held[element]);
    const total = plus([], [left.reduce((sum, count) => sum + count, 0)]);
    return { ...open, demand: left, reachable: total, limit: total, requiredValue: [] };
  }

  const isWanted = (element: number): boolean => held[element] === 0 && value?.[element] !== 0;
  const isOpen = (element: number): boolean => isWanted(element) && offered[element] > 0;
  const reachable = valueWhere(instance, isOpen);
  const requiredValue = valueWhere(instance, (element) => held[element] > 0);
  const limit = room ?? minus(exactTarget(instance), requiredValue);
  if (!room && compare(reachable, limit) < 0) {
    const [most, target] = [reachable, limit].map((part) => roundExpansion(plus(part, requiredValue)));
    const reason = phrase`all sets together cover a value of ${most}, and ${option('cover')} asks for ${target}`;
    const isLost = (element: number): boolean => isWanted(element) && offered[element] === 0;
    refuseShort(
      instance,
      isLost,
      (names) => phrase`no cover exists: ${reason}. No set that may be chosen holds ${names}`,
    );
  }
  const open = keep(isOpen);
  return { ...open, value: value ? gather(value, open.elements) : open.value, reachable, limit, requiredValue };
}
