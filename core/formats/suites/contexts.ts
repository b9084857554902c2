// coverage.py labels what ran with a context. pytest-cov's are "ID|setup", "ID|run" and "ID|teardown".
import { InputError } from '../../base/errors.ts';
import { remark } from '../../base/notes.ts';
import type { Instance } from '../../model/instance.ts';
import { nameOf } from '../../model/names.ts';
import { quoteSome } from '../faults.ts';
import type { Suite, TestOf } from './suite.ts';

const PHASE = /\|(setup|run|teardown)$/;
/** What a shell would split, or take for a pattern that matches files. */
const UNFIT_FOR_SHELL = /[\s*?]/;

/**
 * The tests that the contexts stand for, in ids that the runner takes. What runs outside a test has the empty context,
 * or under `coverage run --context=NAME` the context NAME, which then also stands before every test's.
 */
export function testsOfContexts(contexts: Iterable<string>, suite: Suite): TestOf {
  const ids = new Map(Array.from(contexts, (context) => [context, context.replace(PHASE, '')]));
  const prefixOf = (id: string): string => id.slice(0, Math.max(0, id.indexOf('|')));
  const isOwnId = (prefix: string): boolean => ids.get(prefix) === prefix;
  const prefixes = new Set(['', ...[...ids.values()].map(prefixOf).filter(isOwnId)]);
  const tests = new Map<string, number>();
  for (const [context, id] of ids) {
    const prefix = prefixOf(id);
    if (prefixes.has(id)) continue;
    tests.set(context, suite.tests.intern(prefix && prefixes.has(prefix) ? id.slice(prefix.length + 1) : id));
  }
  if (tests.size > 0) return (context) => tests.get(context) ?? -1;
  throw new InputError(
    "found coverage.py's data with no test's name, expected contexts: run pytest --cov --cov-context=test, " +
      'and give its .coverage, or the file that coverage json --show-contexts writes',
  );
}

/** The instance of a suite that was read from contexts. `ranOutside` says whether anything ran outside every test. */
export function instanceOfContexts(suite: Suite, ranOutside: boolean): Instance {
  if (ranOutside) {
    suite.notes.push(
      remark(
        'outside-tests',
        'Lines that ran only outside the tests, as at import, belong to no test and are left out.',
      ),
    );
  }
  const names = suite.tests.names();
  const unfit = Array.from({ length: suite.tests.size }, (_, test) => nameOf(names, test)).filter((id) =>
    UNFIT_FOR_SHELL.test(id),
  );
  if (unfit.length > 0) {
    suite.notes.push(
      remark(
        'unfit-ids',
        `A shell's $(…) would break ids such as ${quoteSome(unfit.slice(0, 1))}: ` +
          'write the cover to keep.txt, and run pytest @keep.txt.',
      ),
    );
  }
  return suite.toInstance('coverage-py');
}
