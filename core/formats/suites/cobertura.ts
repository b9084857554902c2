// Cobertura's XML, one report for each test.
import { InputError } from '../../base/errors.ts';
import { option, phrase } from '../../base/phrase.ts';
import { mismatch, quote } from '../faults.ts';
import type { Chunks } from '../input/chunks.ts';
import { type Attribute, readXml } from '../input/xml.ts';
import type { Suite } from './suite.ts';

const WAY_IN = 'Cobertura XML, LCOV or Istanbul JSON, which most coverage tools can write';

/** A line with branches, and for each test that ran it, the destinations that it did not reach. */
interface Fork {
  readonly file: string;
  readonly line: string;
  readonly visits: { readonly test: number; readonly missed: readonly string[] }[];
}

/**
 * Cobertura counts a line's branches and does not name them. coverage.py adds those that were missed, which is enough:
 * a branch that no test missed comes with its line. So branches are known only once every report has been read.
 */
export class CoberturaReports {
  private readonly suite: Suite;
  private readonly forks = new Map<string, Fork>();

  constructor(suite: Suite) {
    this.suite = suite;
  }

  add(text: Chunks, test: number): Promise<void> {
    let atRoot = true;
    let file: string | undefined;
    return readXml(text, {
      open: (tag, attribute) => {
        if (atRoot && (tag !== 'coverage' || attribute('clover'))) {
          throw mismatch(tag === 'coverage' ? "Clover's XML" : `XML that starts with <${tag}>`, WAY_IN);
        }
        atRoot = false;
        if (tag === 'class') file = attribute('filename');
        else if (tag === 'line') this.addLine(test, file, attribute);
      },
    });
  }

  finish(): void {
    for (const { file, line, visits } of this.forks.values()) {
      for (const destination of new Set(visits.flatMap(({ missed }) => missed))) {
        for (const { test, missed } of visits) {
          if (!missed.includes(destination)) this.suite.addBranch(test, file, line, `->${destination}`);
        }
      }
    }
  }

  private addLine(test: number, file: string | undefined, attribute: Attribute): void {
    const line = attribute('number');
    const hits = Number(attribute('hits'));
    if (file === undefined || line === undefined || Number.isNaN(hits)) {
      throw mismatch('a <line> without a number, hits or the filename of its <class>', WAY_IN);
    }
    if (hits <= 0) return;
    this.suite.addLine(test, file, line);
    const [, taken, total] = /\((\d+)\/(\d+)\)/.exec(attribute('condition-coverage') ?? '') ?? [];
    if (taken === undefined || !this.suite.meetsBranches()) return;
    const missed = attribute('missing-branches')?.split(',') ?? [];
    const place = `${file}:${line}`;
    if (missed.length === 0 && taken !== total) {
      throw new InputError(
        phrase`found that ${taken} of the ${total} branches at ${quote(place)} were taken, but not which: ${option('branches')} needs LCOV or Istanbul JSON from this tool`,
      );
    }
    const fork = this.forks.get(place) ?? { file, line, visits: [] };
    fork.visits.push({ test, missed });
    this.forks.set(place, fork);
  }
}
