import { SncCoverError } from '../base/errors.ts';
import { type Phrase, phrase } from '../base/phrase.ts';
import type { KnownLayers } from '../model/instance.ts';
import type { SetSystem } from '../model/set-system.ts';
import type { Shape } from '../model/shape.ts';

/** The part of an instance that follows from a family's geometry. */
export type Structure = {
  readonly elementCount: number;
  readonly pairCount: number;
  readonly knownLayers?: KnownLayers;
} & ({ readonly system: SetSystem } | { readonly shape: Shape });

/** Reports that the item at `index` breaks a family's rule. The reader knows its name and its line. */
export type Refuse = (index: number, reason: string) => never;

/** The most pairs that a family spells out. They take 8 bytes each before the solver starts. */
export const MAX_SPELLED_PAIRS = 200_000_000;

export function checkPairCount(pairCount: number, advice: Phrase): void {
  if (pairCount <= MAX_SPELLED_PAIRS) return;
  const reason = `the instance has ${pairCount} pairs, and at most ${MAX_SPELLED_PAIRS} can be spelled out`;
  throw new SncCoverError('TOO_LARGE', phrase`${reason}: ${advice}`);
}

export function structureOf(system: SetSystem, knownLayers?: KnownLayers): Structure {
  return { system, elementCount: system.elementCount, pairCount: system.setElements.length, knownLayers };
}

/** Layers with τ = 2, leaving the array out where all are the first. */
export function twoSncLayers(layer: Int32Array): KnownLayers {
  return layer.some((value) => value > 1) ? { tau: 2, layer } : { tau: 2 };
}

/** 0, 1, 2, … */
export function countUp(length: number): Int32Array {
  const values = new Int32Array(length);
  for (let i = 0; i < length; i++) values[i] = i;
  return values;
}
