// JUnit's XML as weights. Each runner spells a test's name in its own way, so the names are matched to the sets' ids.
import { InputError } from '../../base/errors.ts';
import type { Instance } from '../../model/instance.ts';
import { nameOf } from '../../model/names.ts';
import { mismatch, quote } from '../faults.ts';
import type { Chunks } from '../input/chunks.ts';
import { type Attribute, readXml } from '../input/xml.ts';
import { weightFromText } from '../weight-list.ts';

/** Stands for a spelling that two sets share, and so names neither. */
const SHARED = -1;

/** pytest writes the id `tests/a.py::Class::test[x/y]` as the class `tests.a.Class` and the name `test[x/y]`. */
function dotted(id: string): string {
  const [, path, parameters] = /^([^[]*)(.*)$/s.exec(id) as string[];
  return path.replace(/\.py(?=::|$)/, '').replace(/::|[/\\#]/g, '.') + parameters;
}

/** Each set by its id, and by the other ways to spell it: dotted, and without the endings of a report's file. */
function setsBySpelling({ setNames, setCount, format }: Instance): Map<string, number> {
  const ids = Array.from({ length: setCount }, (_, set) => nameOf(setNames, set));
  const sets = new Map<string, number>();
  ids.forEach((id, set) => {
    const stem = format === 'folder' ? id.replace(/(\.(lcov|cobertura))?\.\w+(\.gz)?$/, '') : id;
    for (const spelling of new Set([dotted(id), stem, dotted(stem)]))
      sets.set(spelling, sets.has(spelling) ? SHARED : set);
  });
  for (const [set, id] of ids.entries()) sets.set(id, set);
  return sets;
}

/** `a.b.c`, `b.c` and `c`: a report may know more of the path than the sets' ids do. */
function* endingsOf(path: string, separator: string): Iterable<string> {
  const parts = path.split(separator);
  for (let from = 0; from < parts.length; from++) yield parts.slice(from).join(separator);
}

/** What a test case's set may be called, from the case itself out to the files and suites that hold it. */
function* spellingsOf(attribute: Attribute, suites: readonly string[]): Iterable<string> {
  const name = attribute('name') ?? '';
  const owner = attribute('classname') ?? '';
  for (const own of new Set([name, name.replace(/\[.*\]$|\(\)$/s, '')])) {
    for (const ending of endingsOf(owner, '.')) yield `${ending}.${own}`;
    yield* [`${owner} ${own}`, own];
    // LCOV's tools allow only letters, digits and underscores in a name.
    yield* [`${owner}.${own}`, own].map((spelling) => spelling.replace(/\W/g, '_'));
  }
  for (const holder of [attribute('file') ?? '', owner, ...suites.toReversed()]) yield* endingsOf(holder, '/');
  for (let end = owner.lastIndexOf('.'); end > 0; end = owner.lastIndexOf('.', end - 1)) yield owner.slice(0, end);
}

function secondsOf(attribute: Attribute): number {
  const time = attribute('time') ?? '';
  // Maven groups thousands, and some runners write their locale's decimal comma.
  const seconds = weightFromText(time.includes('.') ? time.replaceAll(',', '') : time.replace(',', '.'));
  if (!Number.isNaN(seconds)) return seconds;
  throw mismatch(`the time ${quote(time)} for the test ${quote(attribute('name') ?? '')}`, 'its seconds');
}

export interface Times {
  /** For each set that has test cases, the sum of their times. */
  readonly seconds: Map<number, number>;
  /** The test cases that belong to no set. */
  readonly unmatched: string[];
}

export async function readJunit(text: Chunks, instance: Instance): Promise<Times> {
  const sets = setsBySpelling(instance);
  const times: Times = { seconds: new Map(), unmatched: [] };
  const suites: string[] = [];
  const addCase = (attribute: Attribute): void => {
    for (const spelling of spellingsOf(attribute, suites)) {
      const set = sets.get(spelling) ?? SHARED;
      if (set === SHARED) continue;
      times.seconds.set(set, (times.seconds.get(set) ?? 0) + secondsOf(attribute));
      return;
    }
    times.unmatched.push([attribute('classname'), attribute('name')].filter(Boolean).join('.'));
  };
  await readXml(text, {
    open(tag, attribute) {
      if (tag === 'testsuite') suites.push(attribute('file') ?? attribute('name') ?? '');
      else if (tag === 'testcase' && attribute('time')) addCase(attribute);
    },
    close: (tag) => tag === 'testsuite' && suites.pop(),
  });
  if (times.seconds.size > 0 || instance.setCount === 0) return times;
  if (times.unmatched.length === 0) throw mismatch('XML with no <testcase> that has a time', "JUnit's XML");
  const [found, expected] = [quote(times.unmatched[0]), quote(nameOf(instance.setNames, 0))];
  throw new InputError(
    `found tests such as ${found}, expected some that are named as the sets are, such as ${expected}`,
  );
}
