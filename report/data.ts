import { ExactSum } from '../core/base/exact-sum.ts';
import type { Instance } from '../core/model/instance.ts';
import { type Names, nameOf } from '../core/model/names.ts';
import type { Selection } from '../core/model/rules.ts';
import type { Solution } from '../core/model/set-system.ts';
import { asSolved } from '../core/result/as-solved.ts';
import type { ResultSummary } from '../core/result/summary.ts';
import { Evaluation } from '../core/rules/evaluation.ts';
import { asRuled } from '../core/rules/ruled.ts';
import type { History } from '../core/steps/progress.ts';
import { type Coverage, coverageOf, type Sample } from './coverage.ts';
import { largest } from './largest.ts';
import { pictureOf } from './pictures/picture.ts';
import type { Picture } from './pictures/svg.ts';
import { vocabularyOf, type WordSource } from './vocabulary.ts';

/** The most rows that each table shows, and the most ids in a sentence. */
export const LISTED_SETS = 200;
export const LISTED_ELEMENTS = 25;
const LISTED_OTHERS = 60;

/** How many there are, and the ids of the first few. */
export interface NamedSample {
  readonly count: number;
  readonly ids: readonly string[];
}

export interface ChosenSet {
  readonly id: string;
  readonly weight: number;
  readonly required?: boolean;
  readonly times?: number;
  /** How many elements it holds. */
  readonly size?: number;
  /** The elements that no other chosen set holds. */
  readonly alone?: NamedSample;
}

export interface CostlyElement {
  readonly id: string;
  /** y(e) */
  readonly price: number;
  /** How many sets hold it. */
  readonly frequency?: number;
  /** The chosen sets among them. */
  readonly coveredBy?: NamedSample;
}

/** What the answer takes for granted. */
export interface Premises extends Pick<Instance, 'columns' | 'skipped'> {
  readonly required?: NamedSample;
  readonly forbidden?: NamedSample;
  /** The least and the most sets that an element needs, where there are demands. */
  readonly demand?: readonly [number, number];
}

/** What a report shows, as plain JSON. A section or column whose data is absent is left out. */
export interface ReportData extends WordSource, Premises {
  readonly summary: ResultSummary & { readonly readOptions?: object };
  /** The input's name. */
  readonly name?: string;
  readonly history?: Partial<History>;
  /** Whether every set weighs 1, so that the weight says no more than the count. */
  readonly isUnweighted?: boolean;
  /** Whether every element is worth 1. */
  readonly isUnvalued?: boolean;
  /** The weight of all the sets that may be chosen. */
  readonly totalWeight?: number;
  /** The heaviest chosen sets, in any order. */
  readonly chosenSets?: readonly ChosenSet[];
  /** The sets that may be chosen and are not, heaviest first. */
  readonly otherSets?: NamedSample;
  /** The elements that no chosen set holds, the most valuable first. */
  readonly uncovered?: NamedSample;
  /** The elements with the highest y, in any order. */
  readonly costlyElements?: readonly CostlyElement[];
  readonly picture?: Picture;
}

type Naming = (index: number) => string;

const namingOf =
  (names: Names): Naming =>
  (index) =>
    nameOf(names, index);

/** An edge that has only a number is named by its ends. */
function elementNaming({ problem, system, setNames, elementNames }: Instance): Naming {
  if (problem !== 'vertex-cover' || elementNames.kind !== 'counted' || !system) return namingOf(elementNames);
  const { elementStart, elementSets } = system;
  return (edge) =>
    Array.from(elementSets.subarray(elementStart[edge], elementStart[edge + 1]), namingOf(setNames)).join('-');
}

const named = ({ count, first }: Sample, naming: Naming): NamedSample => ({ count, ids: first.map(naming) });

/** The marked positions, those of the largest values first. */
function sampleOf(marks: Uint8Array, values: Float64Array, naming: Naming): NamedSample {
  let count = 0;
  for (let i = 0; i < marks.length; i++) count += marks[i];
  return named({ count, first: largest(values, LISTED_OTHERS, marks) }, naming);
}

export function premisesOf({ required, forbidden, setNames, demand, columns, skipped }: Instance): Premises {
  const listed = (sets?: Int32Array): NamedSample | undefined =>
    sets?.length
      ? named({ count: sets.length, first: [...sets.subarray(0, LISTED_OTHERS)] }, namingOf(setNames))
      : undefined;
  const range = (counts: Int32Array): [number, number] => [
    counts.reduce((least, count) => Math.min(least, count)),
    counts.reduce((most, count) => Math.max(most, count)),
  ];
  const hasDemands = demand?.some((count) => count !== 1);
  return {
    required: listed(required),
    forbidden: listed(forbidden),
    demand: demand && hasDemands ? range(demand) : undefined,
    columns,
    skipped,
  };
}

function alternativesTo(
  { weight, forbidden = new Int32Array(0), setNames }: Instance,
  chosen: Uint8Array,
): Partial<ReportData> {
  const others = chosen.map((mark) => 1 - mark);
  for (const set of forbidden) others[set] = 0;
  const total = new ExactSum();
  for (let set = 0; set < weight.length; set++) if (chosen[set] + others[set] > 0) total.add(weight[set]);
  return { otherSets: sampleOf(others, weight, namingOf(setNames)), totalWeight: total.value() };
}

function chosenSetsOf(
  instance: Instance,
  { chosen, times }: Pick<Solution, 'chosen'> & Partial<Selection>,
  coverage: Coverage,
  hasDemands: boolean,
): ChosenSet[] {
  const { weight, setNames } = instance;
  const required = new Set(instance.required);
  return largest(weight, LISTED_SETS, chosen).map((set) => {
    const { size, alone } = coverage.ofSet(set);
    const described = {
      id: nameOf(setNames, set),
      weight: weight[set],
      required: required.has(set),
      size,
      times: times?.[set],
    };
    // With demands or rules, a set may be needed though it covers nothing alone.
    return hasDemands ? described : { ...described, alone: named(alone, elementNaming(instance)) };
  });
}

function costlyElementsOf(instance: Instance, dual: Float64Array, coverage: Coverage): CostlyElement[] {
  return largest(dual, LISTED_ELEMENTS)
    .filter((element) => dual[element] > 0)
    .map((element) => {
      const { frequency, coveredBy } = coverage.ofElement(element);
      const id = elementNaming(instance)(element);
      return { id, price: dual[element], frequency, coveredBy: named(coveredBy, namingOf(instance.setNames)) };
    });
}

/** All that a report says of a solve, in a few linear passes over the instance. */
export function reportData(
  stated: Instance,
  {
    summary,
    history,
    chosen,
    dual,
    times,
    assignment,
  }: Solution & Partial<Selection> & Pick<ReportData, 'summary' | 'history'>,
  name?: string,
): ReportData {
  const instance = asSolved(stated, summary);
  const { problem, nouns, weight, value, elementCount } = instance;
  const coverage = coverageOf(instance, chosen);
  const premises = premisesOf(instance);
  const mayLeaveSome = summary.covered !== undefined || premises.demand?.[0] === 0;
  const underRules = times && summary.covered && new Evaluation(asRuled(instance), { times, assignment });
  const isUncovered = underRules
    ? underRules.isCovered.map((bit) => 1 - bit)
    : mayLeaveSome
      ? coverage.uncovered()
      : undefined;
  return {
    summary,
    name,
    problem,
    nouns,
    history,
    ...premises,
    ...alternativesTo(instance, chosen),
    isUnweighted: weight.every((each) => each === 1),
    isUnvalued: !value?.some((each) => each !== 1),
    picture: pictureOf(instance, { chosen, coverage, isUncovered, words: vocabularyOf(instance) }),
    chosenSets: chosenSetsOf(instance, { chosen, times }, coverage, (premises.demand ?? instance.rules) !== undefined),
    uncovered: isUncovered && sampleOf(isUncovered, value ?? new Float64Array(elementCount), elementNaming(instance)),
    // Under rules, or where elements may stay uncovered, y is no share of the cost.
    costlyElements: summary.covered || summary.rules ? undefined : costlyElementsOf(instance, dual, coverage),
  };
}
