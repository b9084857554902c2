// Checks `proven`, the strongest claim of a result: by its proof file if it has one, and otherwise by its certificate.
import type { Instance } from '../model/instance.ts';
import type { ProvenBound } from './bound.ts';
import { checkQuality, type QualityClaim, type Truth } from './claims.ts';
import { checkProof } from './proof/check.ts';
import { ProofError } from './proof/reader.ts';
import { WideSums } from './wide-sums.ts';

function boundByProof(instance: Instance, proof: Uint8Array): ProvenBound {
  const freeBound = checkProof(instance, proof);
  const total = new WideSums(1);
  total.add(0, freeBound);
  for (const set of instance.required ?? []) total.add(0, instance.weight[set]);
  return { freeBound, lowerBound: total.value(0) };
}

/** `truth` holds what the certificate proves. Returns the most that either file proves. */
export function checkProven(
  instance: Instance,
  { weight, proven: claim }: { readonly weight: number; readonly proven?: QualityClaim },
  proof: Uint8Array | undefined,
  truth: Truth,
): { bound: ProvenBound; problems: string[] } {
  try {
    const byProof = proof && boundByProof(instance, proof);
    const bound = byProof && byProof.freeBound > truth.proven.freeBound ? byProof : truth.proven;
    const place = { prefix: 'proven.', source: proof ? 'the proof' : 'with no proof file, the certificate' };
    return { bound, problems: claim ? checkQuality({ ...claim, weight }, { ...truth, proven: bound }, place) : [] };
  } catch (error) {
    if (error instanceof ProofError)
      return { bound: truth.proven, problems: [`the proof is refused: ${error.message}`] };
    throw error;
  }
}
