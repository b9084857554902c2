import { execFileSync } from 'node:child_process';
import { fromRoot, install, PYTHON } from '../support/python.ts';

export interface Series {
  readonly name: string;
  readonly points: readonly (readonly [x: number, y: number])[];
}

export interface Panel {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly series: readonly Series[];
  readonly logX?: boolean;
  readonly logY?: boolean;
  readonly yRange?: readonly [number, number];
  /** Each value holds until the next. */
  readonly steps?: boolean;
}

/** Draws panels, two to a row, as an SVG file. A series has the same colour in all of them. */
export function plot(path: string, panels: readonly Panel[]): void {
  if (!install('matplotlib')) throw new Error('matplotlib would not install, so there is no plot');
  execFileSync(PYTHON, [fromRoot('bench/peers/plot.py'), path], { input: JSON.stringify(panels) });
}
