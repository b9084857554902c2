import { basename, dirname } from 'node:path';
import { badOption } from '../../core/base/errors.ts';
import { proofOfCertificate } from '../../core/exact/proof/of-certificate.ts';
import { spellOut } from '../../core/families/shapes.ts';
import { freeProblem, lowerSolution } from '../../core/model/free-problem.ts';
import { refuseOtherModels } from '../../core/model/goal.ts';
import type { Instance } from '../../core/model/instance.ts';
import { findSets } from '../../core/verify/cover.ts';
import { exportToVeriPb } from '../../core/verify/proof/veripb.ts';
import { printable } from '../../report/words.ts';
import { EXIT } from '../failure.ts';
import { type CommonFlags, inputPaths, withInstance } from '../input.ts';
import { checkFolder, writeFolder } from '../output.ts';
import { say } from '../terminal.ts';
import { checkResult, sayWrong } from './verify.ts';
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

/** The model and the proof of a result that has been verified, and a sentence on what VeriPB will report. */
function translate(given: Instance, folder: string): { model: Buffer[]; proof: Buffer[]; bounds: string } {
  const instance = { ...given, system: spellOut(given), shape: undefined };
  const { cover, certificate, proof: stored } = readEvidence(folder);
  const { chosen } = findSets(instance, cover);
  const fromCertificate = (): Uint8Array => {
    refuseOtherModels(instance, 'exporting a result with no proof.bin');
    const problem = freeProblem(instance, instance.system);
    return proofOfCertificate(
      problem.system,
      lowerSolution(problem, { chosen: Uint8Array.from(chosen), dual: certificate }),
    );
  };
  const [model, proof] = [new Lines(), new Lines()];
  const writers = { writeModelLine: model.write, writeProofLine: proof.write };
  const { scale, lower, upper } = exportToVeriPb(instance, stored ?? fromCertificate(), chosen, writers);
  const bounds = `the bounds ${lower} and ${upper}${scale === 1 ? '' : `, for the weights times ${scale}`}`;
  return { model: model.content(), proof: proof.content(), bounds };
}

export async function exportProof(file: string, folder: string, flags: CommonFlags): Promise<void> {
  const { out = '' } = flags;
  if (out === '' || out === '-' || out.endsWith('/')) {
    throw badOption(`--out: found "${out}", expected a path to which .opb and .pbp are added`);
  }
  const [modelName, proofName] = [`${basename(out)}.opb`, `${basename(out)}.pbp`];
  checkFolder(dirname(out), [modelName, proofName], inputPaths(file, flags));
  const { summary, options } = await readClaim(file, folder, flags);
  const translated = await withInstance(file, options, flags, (instance) => {
    const { problems } = checkResult(instance, summary, folder);
    return problems.length > 0 ? { problems } : translate(instance, folder);
  });
  if ('problems' in translated) {
    process.exitCode = EXIT.wrongResult;
    return sayWrong(translated.problems);
  }
  await writeFolder(dirname(out), { [modelName]: translated.model, [proofName]: translated.proof });
  if (!flags.quiet)
    say(printable(`Wrote a proof of ${translated.bounds}. Check it with: veripb ${out}.opb ${out}.pbp`));
}
