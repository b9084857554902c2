import type { Instance, Problem } from '../core/model/instance.ts';
import { type Names, nameOf } from '../core/model/names.ts';
import type { Solution } from '../core/model/set-system.ts';
import type { ResultSummary } from '../core/result/summary.ts';
import type { History } from '../core/steps/progress.ts';
import { coverageOf, type Sample } from './coverage.ts';
import { largest } from './largest.ts';
import { pictureOf } from './pictures/picture.ts';
import type { Picture } from './pictures/svg.ts';

/** The most rows that each table shows. */
export const LISTED_SETS = 200;
export const LISTED_ELEMENTS = 25;

/** How many there are, and the ids of the first few. */
export interface NamedSample {
  readonly count: number;
  readonly ids: readonly string[];
}

export interface ChosenSet {
  readonly id: string;
  readonly weight: number;
  readonly required?: boolean;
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

/** What a report shows, as plain JSON. A section or column whose data is absent is left out. */
export interface ReportData {
  readonly summary: ResultSummary;
  /** The input's name. */
  readonly name?: string;
  readonly problem?: Problem;
  readonly history?: Partial<History>;
  /** The heaviest chosen sets, in any order. */
  readonly chosenSets?: readonly ChosenSet[];
  /** The elements with the highest y, in any order. */
  readonly costlyElements?: readonly CostlyElement[];
  readonly picture?: Picture;
}

/** All that a report says of a solve, in a few linear passes over the instance. */
export function reportData(
  instance: Instance,
  outcome: Solution & Pick<ReportData, 'summary' | 'history'>,
  name?: string,
): ReportData {
  const { summary, history, chosen, dual } = outcome;
  const { weight, setNames, elementNames, problem } = instance;
  const coverage = coverageOf(instance, chosen);
  const required = new Set(instance.required);
  const named = ({ count, first }: Sample, names: Names): NamedSample => ({
    count,
    ids: first.map((index) => nameOf(names, index)),
  });
  const describeSet = (set: number): ChosenSet => {
    const { size, alone } = coverage.ofSet(set);
    const id = nameOf(setNames, set);
    return { id, weight: weight[set], required: required.has(set), size, alone: named(alone, elementNames) };
  };
  const describeElement = (element: number): CostlyElement => {
    const { frequency, coveredBy } = coverage.ofElement(element);
    const id = nameOf(elementNames, element);
    return { id, price: dual[element], frequency, coveredBy: named(coveredBy, setNames) };
  };
  return {
    summary,
    name,
    problem,
    history,
    picture: pictureOf(instance, chosen, coverage),
    chosenSets: largest(weight, LISTED_SETS, chosen).map(describeSet),
    costlyElements: largest(dual, LISTED_ELEMENTS)
      .filter((element) => dual[element] > 0)
      .map(describeElement),
  };
}
