// Holds a choice, and each of its alternatives, to the rules and to what the result says of it.
import { holdsAllOf } from '../../rules/alternatives.ts';
import { brokenRules } from '../../rules/compile.ts';
import { Evaluation } from '../../rules/evaluation.ts';
import { type NamedChoice, selectionOf } from '../../rules/named.ts';
import { withoutNeedlessSet } from '../../rules/needless.ts';
import { faults } from '../../rules/rule.ts';
import type { RuledInstance } from '../../rules/ruled.ts';

export interface ChoiceClaim extends NamedChoice {
  readonly weight: number;
  readonly value?: number;
  readonly distance?: number;
  readonly radius?: number;
}

/** Another program may add up the same decimals as floats, which moves the last few bits. Whole numbers do not move. */
export function isSameNumber(claimed: number | undefined, truth: number | undefined): boolean {
  if (claimed === undefined || truth === undefined || claimed === truth) return claimed === truth;
  const areWhole = Number.isSafeInteger(claimed) && Number.isSafeInteger(truth);
  return !areWhole && Math.abs(claimed - truth) <= 4 * Number.EPSILON * Math.abs(claimed);
}

export function checkChoice(instance: RuledInstance, claim: ChoiceClaim): { choice: Evaluation; problems: string[] } {
  const { selection, unknown } = selectionOf(instance, claim);
  const choice = new Evaluation(instance, selection);
  const sums = {
    weight: choice.weight.toNumber(),
    distance: choice.distance?.toNumber(),
    radius: choice.radius,
    ...(claim.value !== undefined && { value: choice.value.toNumber() }),
  };
  const problems = [
    ...faults(
      'the result names sets that the instance does not have',
      unknown.length,
      () => true,
      (i) => unknown[i],
    ),
    ...brokenRules(choice),
    ...(claim.assignment && !selection.assignment
      ? ['the assignment must have an entry for each element, and only capacities have one']
      : []),
    ...Object.entries(sums)
      .map(([field, truth]) => ({ field, truth, claimed: claim[field as keyof typeof sums] }))
      .filter(({ claimed, truth }) => !isSameNumber(claimed, truth))
      .map(({ field, claimed, truth }) => `${field} is given as ${claimed}, but is ${truth}`),
  ];
  return { choice, problems };
}

export function checkAlternatives(
  instance: RuledInstance,
  main: Evaluation,
  claims?: readonly ChoiceClaim[],
): string[] {
  const asked = instance.rules.alternatives ?? 0;
  const count = claims?.length ?? 0;
  if (count > asked || (count === 0 && asked > 0))
    return [`the result has ${count} alternatives, and ${asked} were asked for`];
  const earlier: Evaluation[] = [];
  return (claims ?? []).flatMap((claim, index) => {
    const { choice, problems } = checkChoice(instance, claim);
    const { times } = choice.selection;
    const keepsRules = problems.length === 0;
    if (index === 0 && !times.every((own, set) => own === main.selection.times[set]))
      problems.push('it is not the cover');
    if (earlier.some(({ selection }) => holdsAllOf(times, selection.times)))
      problems.push('it holds all the sets of an earlier one');
    if (index > 0 && choice.compare(earlier[index - 1]) < 0) problems.push('it is better than the one before');
    if (keepsRules && withoutNeedlessSet(instance, choice)) problems.push('it has a needless set');
    earlier.push(choice);
    return problems.map((problem) => `alternative ${index + 1}: ${problem}`);
  });
}
