// The one place where a problem and its rules become an integer program, and where a choice is held to all of them.
import { modelOf } from '../model/goal.ts';
import { alternativesRule } from './alternatives.ts';
import { apartRule } from './apart.ts';
import { assignmentRule } from './assignment.ts';
import { ProgramBuilder, type Total } from './builder.ts';
import { capacityRule } from './capacity.ts';
import { demandsRule } from './demands.ts';
import { distanceRule, distanceTotal } from './distance.ts';
import type { Evaluation } from './evaluation.ts';
import { groupsRule } from './groups.ts';
import { limitRule, valueTotal, weightTotal } from './limit.ts';
import type { IntegerProgram } from './program.ts';
import type { Aim, Rule } from './rule.ts';
import type { RuledInstance } from './ruled.ts';
import { timesRule } from './times.ts';

/** A certificate has a multiplier for each row, so the order of the rules and of their rows is part of its format. */
const RULES: readonly Rule[] = [
  timesRule,
  demandsRule,
  limitRule,
  groupsRule,
  apartRule,
  assignmentRule,
  capacityRule,
  distanceRule,
  alternativesRule,
];

export interface Compiled {
  readonly program: IntegerProgram;
  readonly objective: Total;
  /** Under a budget the objective is maximised, and so the program's costs are its negation. */
  readonly isMaximized: boolean;
  /** It knows what the rows and the columns stand for. */
  readonly builder: ProgramBuilder;
}

function objectiveOf(builder: ProgramBuilder, { objective }: Aim): Total {
  const { instance } = builder;
  if (objective === 'distance') return distanceTotal(builder);
  if (objective === 'size')
    return { name: 'size', first: 0, coefficients: new Float64Array(instance.setCount).fill(1) };
  return modelOf(instance) === 'budget' ? valueTotal(builder) : weightTotal(builder);
}

export function compile(instance: RuledInstance, aim: Aim = {}): Compiled {
  const builder = new ProgramBuilder(instance);
  for (const rule of RULES) rule.addRows(builder, aim);
  const objective = objectiveOf(builder, aim);
  const isMaximized = objective.name === 'value';
  return { program: builder.finish(objective, isMaximized ? -1 : 1), objective, isMaximized, builder };
}

/** A sentence for each way in which a choice breaks a rule. It uses no row and no tolerance. */
export const brokenRules = (choice: Evaluation): string[] => RULES.flatMap((rule) => rule.check(choice));
