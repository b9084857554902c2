import { badOption } from '../../base/errors.ts';
import { nameOf } from '../../model/names.ts';
import type { SetSystem } from '../../model/set-system.ts';
import type { SpelledInstance } from '../build.ts';
import { quote } from '../faults.ts';

/** What an instance has and a format cannot hold, in words; undefined if it has no such thing. */
export type Loss = (instance: SpelledInstance) => string | undefined;

export interface Writer {
  /** Whatever the format cannot hold. */
  readonly losses: readonly Loss[];
  write(instance: SpelledInstance): Iterable<string | Uint8Array>;
}

export const setsOf = ({ elementStart, elementSets }: SetSystem, element: number): Int32Array =>
  elementSets.subarray(elementStart[element], elementStart[element + 1]);

export const elementsOf = ({ setStart, setElements }: SetSystem, set: number): Int32Array =>
  setElements.subarray(setStart[set], setStart[set + 1]);

/** Indices as ids that count from 1, with spaces between. */
export const fromOne = (indices: Int32Array): string => indices.map((index) => index + 1).join(' ');

export const isWeighted = ({ weight }: SpelledInstance): boolean => weight.some((value) => value !== 1);

export function refuseLosses(format: string, { losses }: Writer, instance: SpelledInstance): void {
  for (const findLoss of losses) {
    const loss = findLoss(instance);
    if (loss) throw badOption(`${format} cannot hold ${loss}${instance.rules ? '' : '; json holds everything'}`);
  }
}

type Side = 'set' | 'element';

/** The first set or element that `isLost`, described by `describe` from its quoted id. */
export function firstLost(
  side: Side,
  isLost: (instance: SpelledInstance, index: number) => boolean,
  describe: (id: string) => string,
): Loss {
  return (instance) => {
    for (let index = 0; index < instance[`${side}Count`]; index++) {
      if (isLost(instance, index)) return describe(quote(nameOf(instance[`${side}Names`], index)));
    }
    return undefined;
  };
}

/** Ids that the format cannot spell. */
export const idsUnless = (side: Side, fits: (id: string, index: number) => boolean, why = ''): Loss =>
  firstLost(
    side,
    (instance, index) => !fits(nameOf(instance[`${side}Names`], index), index),
    (id) => `the ${side} id ${id}${why} (--drop-ids numbers the sets and elements from 1)`,
  );

export const uncountedIds = (side: Side): Loss => idsUnless(side, (id, index) => id === String(index + 1));
export const textIds = (side: Side): Loss => idsUnless(side, (id) => /^\d+$/.test(id));

export const weights: Loss = firstLost(
  'set',
  ({ weight }, set) => weight[set] !== 1,
  (id) => `weights, and set ${id} has one`,
);

export const constraints: Loss = ({ required, forbidden }) =>
  required?.length || forbidden?.length ? 'required or forbidden sets' : undefined;

/** These ask for more than one program. */
export const searchRules: Loss = ({ rules: { minimize, alternatives } = {} }) => {
  if (minimize) return `--minimize ${minimize}`;
  return alternatives === undefined ? undefined : '--alternatives';
};

export const emptySets: Loss = firstLost(
  'set',
  ({ system }, set) => elementsOf(system, set).length === 0,
  (id) => `an empty set, as ${id} is`,
);

/** Elements in fewer than `least` sets, or in more than `most`. */
export const frequencyOutside = (least: number, most: number, expected: string): Loss =>
  firstLost(
    'element',
    ({ system: { elementStart } }, element) => {
      const frequency = elementStart[element + 1] - elementStart[element];
      return frequency < least || frequency > most;
    },
    (id) => `element ${id}, which does not lie in ${expected}`,
  );

export const bareElements: Loss = frequencyOutside(1, Number.POSITIVE_INFINITY, 'any set');

/** What no format of bare numbers holds. */
export const NUMERIC_LOSSES: readonly Loss[] = [constraints, uncountedIds('set'), uncountedIds('element')];
