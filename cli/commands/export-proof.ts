import { basename, dirname } from 'node:path';
import { badOption } from '../../core/base/errors.ts';
import { proofOfCertificate } from '../../core/exact/proof/of-certificate.ts';
import { spellOut } from '../../core/families/shapes.ts';
import { freeProblem, lowerSolution } from '../../core/model/free-problem.ts';
import { refuseRules } from '../../core/model/goal.ts';
import type { Instance } from '../../core/model/instance.ts';
import type { StoredSummary } from '../../core/result/read-files.ts';
import { findSets } from '../../core/verify/cover.ts';
import { exportToVeriPb } from '../../core/verify/proof/veripb.ts';
import { printable } from '../../report/words.ts';
import { EXIT } from '../failure.ts';
import { type CommonFlags, inputPaths, withInstance } from '../input.ts';
import { checkFolder, writeFolder } from '../output.ts';
import { say } from '../terminal.ts';
import { checkStored, sayWrong } from './verify.ts';
import { readClaim, readEvidence } from './verify-files.ts';

const CHUNK_CHARACTERS = 1 << 20;

/** Gathers lines as bytes, since a proof may be longer than any string. */
class Lines {
  private readonly chunks: Buffer[] = [];
  private pending = '';

  readonly write = (line: string): void => {
    this.pending += `${line}\n`;
    if (this.pending.length > CHUNK_CHARACTERS) this.content();
  };

  content(): Buffer[] {
    this.chunks.push(Buffer.from(this.pending));
    this.pending = '';
    return this.chunks;
  }
}

/** A model, a proof, and what VeriPB will report of them. */
interface Translation {
  readonly model: Buffer[];
  readonly proof: Buffer[];
  readonly bounds: string;
}

/** The result has been verified. */
function translate(instance: Instance, { multiplier }: StoredSummary, folder: string): Translation {
  const { cover, certificate: dual, proof: stored } = readEvidence(folder);
  const { chosen } = findSets(instance, cover);
  const fromCertificate = (): Uint8Array => {
    const problem = freeProblem(instance, spellOut(instance));
    return proofOfCertificate(
      problem.system,
      lowerSolution(problem, { chosen: Uint8Array.from(chosen), dual, multiplier }),
    );
  };
  const [model, proof] = [new Lines(), new Lines()];
  const writers = { writeModelLine: model.write, writeProofLine: proof.write };
  const { scale, lower, upper } = exportToVeriPb(instance, stored ?? fromCertificate(), chosen, writers);
  const isBudget = instance.budget !== undefined;
  const subject = isBudget ? ' on the value that is within reach and left uncovered' : '';
  const units = scale === 1 ? '' : `, for the ${isBudget ? 'values' : 'weights'} times ${scale}`;
  return {
    model: model.content(),
    proof: proof.content(),
    bounds: `the bounds ${lower} and ${upper}${subject}${units}`,
  };
}

export async function exportProof(file: string, folder: string, flags: CommonFlags): Promise<void> {
  const { out = '' } = flags;
  if (out === '' || out === '-' || out.endsWith('/')) {
    throw badOption(`--out: found "${out}", expected a path to which .opb and .pbp are added`);
  }
  const [modelName, proofName] = [`${basename(out)}.opb`, `${basename(out)}.pbp`];
  checkFolder(dirname(out), [modelName, proofName], inputPaths(file, flags));
  const { summary, options } = await readClaim(file, folder, flags);
  const translated = await withInstance(file, options, flags, async (instance) => {
    refuseRules(instance, 'export-proof');
    const { problems } = await checkStored(instance, summary, folder);
    return problems.length > 0 ? { problems } : translate(instance, summary, folder);
  });
  if ('problems' in translated) {
    process.exitCode = EXIT.wrongResult;
    return sayWrong(translated.problems);
  }
  await writeFolder(dirname(out), { [modelName]: translated.model, [proofName]: translated.proof });
  if (!flags.quiet)
    say(printable(`Wrote a proof of ${translated.bounds}. Check it with: veripb ${out}.opb ${out}.pbp`));
}
