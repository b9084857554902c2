import type { Command } from '../../core/engine/step.ts';
import { pipelineProgram } from '../../core/run/planner.ts';
import { reduceProgram } from '../../core/steps/reduce/program.ts';
import { releaseGarbage } from '../garbage.ts';
import type { JoinStep } from '../ingest/join/planner.ts';
import { runJoinStep } from '../ingest/join/steps.ts';
import { runQuestionStep } from '../ingest/question/steps.ts';
import { runLabelsStep, runRangeStep } from '../ingest/ranges.ts';
import type { Cursor, NumberedStep, QuestionStep } from '../run/cursor.ts';
import type { Report } from '../run/report.ts';
import type { Running } from '../run/state.ts';
import { runWritingStep } from '../write/steps.ts';
import { runCommand } from './command.ts';
import type { ShardResult, ShardTask } from './task.ts';

function resultOf(task: ShardTask, running: Running, cursor: Cursor): Promise<ShardResult> {
  const { writing, ingest, labels, join, reducing, sifting, plan } = cursor;
  if (writing) return runWritingStep({ ...task, running, cursor, writing });
  if (labels) return runLabelsStep(task, running, labels.command as Command);
  if (join) return runJoinStep(task, running, join, ingest as JoinStep);
  if (reducing?.command)
    return runCommand(task, reduceProgram.steps[reducing.command.step], reducing.command, undefined);
  if (ingest && sifting) return runQuestionStep({ ...task, running, sifting }, ingest as QuestionStep);
  if (ingest) return runRangeStep(task, running, ingest as NumberedStep);
  const command = plan?.command as Command;
  return runCommand(task, pipelineProgram.steps[command.step], command, undefined);
}

/** Runs a shard's share of the cursor's step. Neither its changes nor its mail are written yet. */
export async function runStep(task: ShardTask, running: Running, cursor: Cursor): Promise<Omit<Report, 'usage'>> {
  // The last step's mail would otherwise lie beside this one's.
  releaseGarbage();
  const { summary, to, ...slot } = await resultOf(task, running, cursor);
  return { summary, to, slots: [slot] };
}
