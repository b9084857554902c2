import { type Names, nameOf } from '../../core/model/names.ts';
import type { SetSystem } from '../../core/model/set-system.ts';
import { chosenStyle, dot, label, line, type Picture, picture, type Spot } from './svg.ts';

const MAX_VERTICES = 200;
const MAX_PAIRS = 2000;
const MAX_LABELLED = 40;

/** In a vertex cover an element's sets are an edge's ends; in a dominating set they are a vertex's neighbours. */
function edgesOf({ elementCount, elementStart, elementSets }: SetSystem, dominating: boolean): number[][] {
  return Array.from({ length: elementCount }, (_, element) => {
    const sets = [...elementSets.subarray(elementStart[element], elementStart[element + 1])];
    if (dominating) return sets.filter((set) => set > element).map((set) => [element, set]);
    return sets.length === 2 ? [sets] : [];
  }).flat();
}

/** A small graph, its vertices on a circle. The page's script then lays it out, which costs the solve no time. */
export function graphPicture(
  system: SetSystem,
  names: Names,
  chosen: Uint8Array,
  dominating: boolean,
): Picture | undefined {
  const { setCount, elementCount, setElements } = system;
  if (setCount > MAX_VERTICES || setElements.length > MAX_PAIRS) return undefined;
  if (dominating && elementCount !== setCount) return undefined;
  const height = Math.min(520, 240 + 4 * setCount);
  const spots = Array.from({ length: setCount }, (_, vertex): Spot => {
    const angle = (2 * Math.PI * vertex) / setCount;
    return { x: 0.5 + 0.4 * Math.sin(angle), y: height / 2 - (height / 2 - 24) * Math.cos(angle) };
  });
  const edges = edgesOf(system, dominating);
  const labelled = setCount <= MAX_LABELLED;
  const vertices = spots.map((spot, vertex) => {
    const id = nameOf(names, vertex);
    const name = labelled ? label({ x: spot.x, y: spot.y - 11 }, id, 'middle') : '';
    return `<g>${dot(spot, labelled ? 7 : 5, { style: chosenStyle(chosen[vertex]), id })}${name}</g>`;
  });
  const lines = edges.map(([u, v]) => line(spots[u], spots[v], { style: 'edge' }));
  return picture(
    'Blue vertices are chosen.',
    height,
    [...lines, ...vertices],
    `id="graph" data-edges="${JSON.stringify(edges)}"`,
  );
}
