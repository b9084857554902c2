import type { Instance } from '../../core/model/instance.ts';
import { graphPicture } from './graph.ts';
import { linePicture } from './line.ts';
import { mapPicture } from './map.ts';
import { matrixPicture } from './matrix.ts';
import type { Answer, Picture } from './svg.ts';
import { treePicture } from './tree.ts';

/** The picture that suits the instance, if any would be readable. */
export function pictureOf(instance: Instance, answer: Answer): Picture | undefined {
  const { system, shape, map, problem, setNames, elementNames } = instance;
  const { chosen, coverage } = answer;
  if (instance.elementCount === 0) return undefined;
  if (map) return mapPicture(map, instance, answer);
  if (shape?.kind === 'tree-cover') return treePicture(shape, setNames, elementNames, coverage);
  if (shape) return linePicture(shape, setNames, elementNames, chosen);
  if (problem === 'vertex-cover' || problem === 'dominating-set') {
    return graphPicture(system, setNames, chosen, problem === 'dominating-set');
  }
  return matrixPicture(system, instance, answer);
}
