import type { Problem } from '../../model/instance.ts';
import type { SpelledInstance } from '../build.ts';
import type { Chunks } from '../input/chunks.ts';
import type { Lines } from './lines.ts';
import type { Sample } from './sample.ts';

/** What the options ask of a file. */
export interface Question {
  readonly problem?: Problem;
  readonly directed?: boolean;
}

/** A text file of numbers, about to be read. */
export interface NumericFile extends Question {
  readonly text: Chunks;
  readonly sample: Sample;
  /** About how long it is. */
  readonly bytes: number;
  /** Whether labels may be more than digits. */
  readonly allowsText: boolean;
  /** Whether `--format` named the format, which settles every doubt about it. */
  readonly isNamed: boolean;
}

/** One way to read a file. */
export interface Reading {
  readonly instance: SpelledInstance;
  /** Whether some line named an id twice, which makes this way less likely to be the right one. */
  readonly hasRepeats: boolean;
}

/** Reads a whole file in one format, block by block. Either step throws where the file is not in that format. */
export interface Reader {
  add(lines: Lines): void;
  finish(lineCount: number): Reading;
}
