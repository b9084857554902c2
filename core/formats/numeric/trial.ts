// Reads a file of bare numbers in every format that it may be in, side by side in one pass. A reading drops out at its
// first fault, so the right one is that which uses up every number.
import { InputError, SncCoverError } from '../../base/errors.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Instance } from '../../model/instance.ts';
import { chooseReading, isDamagedMetis } from './choose.ts';
import { doubtAbout } from './doubts.ts';
import { guessLineFormat } from './guess.ts';
import { headerlessFormat } from './headerless.ts';
import { type NumericFormat, readerFor, scanLines } from './read.ts';
import type { NumericFile, Reader, Reading } from './reader.ts';
import { outlineOf, resemblanceOf } from './resemblance.ts';
import { mayBeWeightedSets } from './weighted-sets.ts';

const HEADED_FORMATS: readonly NumericFormat[] = ['orlib', 'rail', 'steiner', 'metis', 'hmetis'];

class Trial {
  readonly format: NumericFormat;
  fault?: SncCoverError;
  reading?: Reading;
  private reader?: Reader;

  constructor(format: NumericFormat, file: NumericFile) {
    this.format = format;
    this.attempt(() => {
      this.reader = readerFor(format, file);
    });
  }

  /** Takes a step of the reading, unless an earlier one failed. */
  attempt(step: (reader: Reader) => void): void {
    if (this.fault) return;
    try {
      step(this.reader as Reader);
    } catch (error) {
      if (!(error instanceof SncCoverError)) throw error;
      this.fault = error;
      this.reader = undefined;
    }
  }

  finish(lineCount: number): Reading | undefined {
    this.attempt((reader) => {
      this.reading = reader.finish(lineCount);
    });
    return this.reading;
  }
}

/** How far a reading got. One that `--problem` rules out did not start; a header past a limit is the whole story. */
function progressOf({ fault }: Trial): number {
  if (fault instanceof InputError) return fault.line ?? 0;
  return fault?.code === 'TOO_LARGE' ? Number.MAX_SAFE_INTEGER : -1;
}

/** The fault of the reading that the file most resembles; else of the one that got furthest, `guess` winning a tie. */
function likeliestFault(
  trials: readonly Trial[],
  likely: readonly NumericFormat[],
  guess?: NumericFormat,
): SncCoverError {
  const score = (trial: Trial): number => progressOf(trial) + (trial.format === guess ? 0.5 : 0);
  const failed = trials.filter(({ fault }) => fault).sort((one, other) => score(other) - score(one));
  const resembled = likely.flatMap((format) => failed.filter((trial) => trial.format === format));
  const { format, fault } = resembled[0] ?? failed[0];
  if (!(fault instanceof InputError)) return fault as SncCoverError;
  return new InputError(
    phrase`${fault.phrase} (read as ${format}; if it is not, name its format with ${option('format')})`,
    fault,
  );
}

export async function readBareNumbers(file: NumericFile): Promise<Instance> {
  const { sample, problem } = file;
  const outline = outlineOf(sample);
  const resemblance = resemblanceOf(outline, problem);
  const { likely, certain } = resemblance;
  // OR-Library's header need not have a line of its own.
  const possible: readonly NumericFormat[] = outline ? HEADED_FORMATS : ['orlib'];
  const headed = (certain ? [certain] : possible).map((format) => new Trial(format, file));
  const weighted = outline && mayBeWeightedSets(outline, resemblance) ? new Trial('weighted-sets', file) : undefined;
  const headerless = certain ? undefined : headerlessFormat(sample, outline, resemblance, problem);
  const doubt = doubtAbout(headerless, sample, outline, resemblance, problem);
  const fallback = headerless && !doubt ? new Trial(headerless, file) : undefined;
  const trials = [...headed, weighted, fallback].filter((trial) => trial !== undefined);
  const fault = (suspects: readonly NumericFormat[]): SncCoverError =>
    doubt ?? fallback?.fault ?? likeliestFault(headed, suspects, guessLineFormat(sample, problem));

  const lineCount = await scanLines(file.text, (lines) => {
    for (const trial of trials) trial.attempt((reader) => reader.add(lines));
    if (trials.every((trial) => trial.fault)) throw fault(likely);
  });
  const readings = headed.flatMap((trial) => trial.finish(lineCount) ?? []);
  const instance =
    readings.length > 0
      ? chooseReading(readings, resemblance, outline)
      : (weighted?.finish(lineCount) ?? fallback?.finish(lineCount))?.instance;
  if (instance) return instance;
  throw fault(readings.some((reading) => isDamagedMetis(reading.instance)) ? ['metis'] : likely);
}
