// The best choice and the best bound so far for one program, whoever found them.
import type { Decimal } from '../base/decimal.ts';
import type { Selection } from '../model/rules.ts';
import { compile } from '../rules/compile.ts';
import { Evaluation } from '../rules/evaluation.ts';
import type { IntegerProgram } from '../rules/program.ts';
import type { Aim } from '../rules/rule.ts';
import type { RuledInstance } from '../rules/ruled.ts';
import { provenLeast } from '../verify/rules/bound.ts';
import { type Attempt, isAllowed } from './attempt.ts';

export class Contest {
  choice?: Evaluation;
  multipliers: Float64Array;
  /** What the multipliers prove of the program's objective. */
  least: Decimal;
  usedHighs = false;
  /** Hears of each better choice or bound. */
  onChange?: () => void;
  private readonly program: IntegerProgram;
  /** The last selection that was refused, for HiGHS to repair. */
  private refused?: Selection;

  /** Only a choice that `isWanted` counts. */
  constructor(
    private readonly instance: RuledInstance,
    private readonly attempt: Attempt,
    private readonly aim: Aim = {},
    private readonly isWanted: (choice: Evaluation) => boolean = () => true,
  ) {
    this.program = compile(instance, aim).program;
    this.multipliers = new Float64Array(this.program.least.length);
    this.least = provenLeast(this.program);
  }

  /** Returns whether it keeps the rules. At a tie the earlier choice stays, unless the aim is to have fewer sets. */
  offer(selection: Selection): boolean {
    const choice = new Evaluation(this.instance, selection);
    if (!isAllowed(choice, this.attempt)) {
      this.refused = selection;
      return false;
    }
    const order = this.choice ? choice.compare(this.choice) : -1;
    if (this.isWanted(choice) && (order < 0 || (order === 0 && this.aim.objective === 'size'))) {
      this.choice = choice;
      this.onChange?.();
    }
    return true;
  }

  /** They are those of the program's first rows. Any more are for the rows that exclude alternatives. */
  offerMultipliers(given: Float64Array): void {
    const multipliers = new Float64Array(this.multipliers.length);
    multipliers.set(given.subarray(0, multipliers.length));
    if (!multipliers.every(Number.isFinite)) return;
    const least = provenLeast(this.program, multipliers);
    if (least.compare(this.least) <= 0) return;
    [this.multipliers, this.least] = [multipliers, least];
    this.onChange?.();
  }

  /** Returns whether HiGHS vouches that there is nothing better, or with `enough` nothing that reaches that. */
  async askHighs(enough?: number): Promise<boolean> {
    const { highs, settings, deadline, work, excluded } = this.attempt;
    const start = this.choice?.selection ?? this.refused;
    const limits = {
      work: deadline ? Number.POSITIVE_INFINITY : work,
      deadline,
      enough,
      seed: settings.seed,
      gap: settings.gap,
    };
    this.usedHighs = true;
    let hasFound = false;
    const isVouchedFor = await highs.run(
      'minimize',
      { instance: this.instance, aim: { ...this.aim, excluded }, start, limits },
      (news) => {
        if ('multipliers' in news) this.offerMultipliers(news.multipliers);
        if (!('selection' in news)) return;
        hasFound = true;
        this.offer(news.selection);
      },
    );
    return isVouchedFor && hasFound === (this.choice !== undefined);
  }
}
