// The graph formats. Any system whose elements lie in one or two sets is a graph to cover.
import { lowerBound } from '../../base/arrays.ts';
import { nameOf } from '../../model/names.ts';
import type { SetSystem } from '../../model/set-system.ts';
import {
  constraints,
  elementsOf,
  emptySets,
  frequencyOutside,
  fromOne,
  isWeighted,
  type Loss,
  NUMERIC_LOSSES,
  setsOf,
  textIds,
  uncountedIds,
  type Writer,
  weights,
} from './writer.ts';

const hyperedges: Loss = frequencyOutside(1, 2, 'one or two sets, as an edge does');

/** An edge's ends are the same where it is a self-loop. */
const lowerEnd = ({ elementStart, elementSets }: SetSystem, edge: number): number => elementSets[elementStart[edge]];
const upperEnd = ({ elementStart, elementSets }: SetSystem, edge: number): number =>
  elementSets[elementStart[edge + 1] - 1];

function* edgeLines(
  system: SetSystem,
  prefix: string,
  spell = (vertex: number): string | number => vertex + 1,
): Iterable<string> {
  for (let edge = 0; edge < system.elementCount; edge++) {
    yield `${prefix}${spell(lowerEnd(system, edge))} ${spell(upperEnd(system, edge))}\n`;
  }
}

export const dimacs: Writer = {
  losses: [hyperedges, ...NUMERIC_LOSSES],
  *write(instance) {
    const { system, setCount, elementCount, weight } = instance;
    yield `p edge ${setCount} ${elementCount}\n`;
    if (isWeighted(instance))
      for (let vertex = 0; vertex < setCount; vertex++) yield `n ${vertex + 1} ${weight[vertex]}\n`;
    yield* edgeLines(system, 'e ');
  },
};

export const paceGr: Writer = {
  losses: [hyperedges, weights, ...NUMERIC_LOSSES],
  *write({ system, setCount, elementCount }) {
    yield `p td ${setCount} ${elementCount}\n`;
    yield* edgeLines(system, '');
  },
};

export const snap: Writer = {
  losses: [hyperedges, weights, emptySets, constraints, textIds('set'), uncountedIds('element')],
  *write({ system, setCount, elementCount, setNames }) {
    yield `# Nodes: ${setCount} Edges: ${elementCount}\n`;
    yield* edgeLines(system, '', (vertex) => nameOf(setNames, vertex));
  },
};

export const metis: Writer = {
  losses: [hyperedges, ...NUMERIC_LOSSES],
  *write(instance) {
    const { system, setCount, elementCount, weight } = instance;
    const hasWeights = isWeighted(instance);
    yield `${setCount} ${elementCount}${hasWeights ? ' 10' : ''}\n`;
    for (let vertex = 0; vertex < setCount; vertex++) {
      const neighbours = elementsOf(system, vertex).map(
        (edge) => lowerEnd(system, edge) + upperEnd(system, edge) - vertex,
      );
      yield `${`${hasWeights ? weight[vertex] : ''} ${fromOne(neighbours)}`.trim()}\n`;
    }
  },
};

function isClosedNeighbourhood(system: SetSystem, vertex: number): boolean {
  const covered = elementsOf(system, vertex);
  const covering = setsOf(system, vertex);
  return (
    covered.includes(vertex) && covered.length === covering.length && covered.every((other, i) => other === covering[i])
  );
}

const otherProblems: Loss = ({ system, setCount, elementCount }) => {
  const isDomination =
    setCount === elementCount && system.weight.every((_, vertex) => isClosedNeighbourhood(system, vertex));
  return isDomination ? undefined : 'any problem but a dominating set';
};

export const paceDs: Writer = {
  losses: [otherProblems, weights, ...NUMERIC_LOSSES],
  *write({ system, setCount, pairCount }) {
    yield `p ds ${setCount} ${(pairCount - setCount) / 2}\n`;
    for (let vertex = 0; vertex < setCount; vertex++) {
      const neighbours = setsOf(system, vertex);
      for (const other of neighbours.subarray(lowerBound(neighbours, vertex + 1))) yield `${vertex + 1} ${other + 1}\n`;
    }
  },
};
