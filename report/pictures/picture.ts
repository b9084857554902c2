import type { Instance } from '../../core/model/instance.ts';
import type { Coverage } from '../coverage.ts';
import { graphPicture } from './graph.ts';
import { linePicture } from './line.ts';
import { matrixPicture } from './matrix.ts';
import type { Picture } from './svg.ts';
import { treePicture } from './tree.ts';

/** The picture that suits the instance, if any would be readable. */
export function pictureOf(instance: Instance, chosen: Uint8Array, coverage: Coverage): Picture | undefined {
  const { system, shape, problem, setNames, elementNames } = instance;
  if (instance.elementCount === 0) return undefined;
  if (shape?.kind === 'tree-cover') return treePicture(shape, setNames, elementNames, coverage);
  if (shape) return linePicture(shape, setNames, elementNames, chosen);
  if (problem === 'vertex-cover' || problem === 'dominating-set') {
    return graphPicture(system, setNames, chosen, problem === 'dominating-set');
  }
  return matrixPicture(system, setNames, elementNames, chosen);
}
