// Which of the readings that use up every number of a file to believe.
import { InputError } from '../../base/errors.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { SpelledInstance } from '../build.ts';
import type { Reading } from './reader.ts';
import type { Outline, Resemblance } from './resemblance.ts';

const sameNumbers = (one: Int32Array | Float64Array, other: Int32Array | Float64Array): boolean =>
  one.length === other.length && one.every((value, i) => value === other[i]);

const sameSystem = ({ system: one }: SpelledInstance, { system: other }: SpelledInstance): boolean =>
  (['weight', 'elementStart', 'elementSets'] as const).every((array) => sameNumbers(one[array], other[array]));

function isTidy({ instance, hasRepeats }: Reading): boolean {
  const { elementStart } = instance.system;
  return !hasRepeats && elementStart.every((at, element) => element === 0 || at > elementStart[element - 1]);
}

/** A damaged METIS file is sound hMETIS, with twice as many pairs as vertices, of which the last lie in no edge. */
export function isDamagedMetis({ format, setCount, elementCount, pairCount, system }: SpelledInstance): boolean {
  if (format !== 'hmetis' || setCount <= elementCount + 2) return false;
  const slack = Math.floor(pairCount / 50);
  return Math.abs(pairCount - 2 * setCount) <= slack + 1 && pairCount - system.setStart[elementCount] <= slack;
}

/** A damaged file of one format can pass for a sound one of another, but it keeps the marks of its own. */
function isAccident(reading: Reading, { likely, evident }: Resemblance, outline: Outline | undefined): boolean {
  const { format } = reading.instance;
  if (isDamagedMetis(reading.instance)) return true;
  if (likely.some((marked) => marked === format)) return false;
  // hMETIS ends with a weight a line, and any run of ones makes lists for OR-Library.
  if (format === 'orlib' && outline && outline.fmt >= 10 && outline.filled.slice(-2).flat().length === 2) return true;
  if (!isTidy(reading)) return likely.length > 0;
  return (format === 'hmetis' || format === 'orlib') && evident.length > 0;
}

/** Keeps those that pass the test, if any does. */
const preferring = (readings: readonly Reading[], test: (reading: Reading) => boolean): readonly Reading[] =>
  readings.some(test) ? readings.filter(test) : readings;

/** The one believable reading, if there is any. */
export function chooseReading(
  readings: readonly Reading[],
  resemblance: Resemblance,
  outline: Outline | undefined,
): SpelledInstance | undefined {
  const tidy = preferring(
    readings.filter((reading) => !isAccident(reading, resemblance, outline)),
    isTidy,
  );
  // No other format is symmetric by chance.
  const instances = preferring(tidy, ({ instance }) => instance.format === 'metis').map(({ instance }) => instance);
  if (instances.slice(1).every((instance) => sameSystem(instance, instances[0]))) return instances[0];
  const formats = instances.map(({ format }) => format);
  throw new InputError(
    phrase`the file is valid as ${formats.join(' and as ')}, which differ: say which with ${option('format')}`,
  );
}
