import { guess, type Note } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import { bagIntervalCover } from '../../families/bag-interval-cover.ts';
import { structureOf } from '../../families/family.ts';
import { intervalCover } from '../../families/interval-cover.ts';
import { intervalHitting } from '../../families/interval-hitting.ts';
import type { Line } from '../../families/line.ts';
import { priorityIntervalCover } from '../../families/priority-interval-cover.ts';
import { treeCover } from '../../families/tree-cover.ts';
import { vertexCover } from '../../families/vertex-cover.ts';
import { COUNTED_FROM_ONE, type Names, nameOf } from '../../model/names.ts';
import { buildSystem, graphLayout } from '../build.ts';
import { unitWeights } from '../weight-list.ts';
import { edgeNames, translate } from './ids.ts';
import type { Lists } from './lists.ts';
import type { Built } from './problems.ts';
import type { Records } from './records.ts';

/** The vertices, listed or else as the edges name them, and the edges' ends numbered to match. */
function readGraph(lists: Lists): Pick<Built, 'weight' | 'setIds'> & { ends: Int32Array } {
  const { edges, mentioned, graph } = lists;
  const key = lists.nodes.count > 0 ? 'nodes' : 'vertices';
  const vertices = lists[key];
  if (graph.mayBeMatrix) edges.refuse(0, "found a matrix of zeros and ones, expected the graph's edges as pairs");
  const named = graph.ends.view();
  if (vertices.count === 0) return { weight: unitWeights(mentioned.size), setIds: mentioned, ends: named };
  const listed = translate(mentioned, vertices.ids);
  for (let end = 0; end < named.length; end++) {
    const vertex = named[end];
    if (listed[vertex] < 0)
      edges.refuse(end >> 1, `found ${nameOf(mentioned.names(), vertex)}, expected one of "${key}"`);
    named[end] = listed[vertex];
  }
  return { weight: vertices.weights(), setIds: vertices.ids, ends: named };
}

export function buildVertexCover(lists: Lists): Built {
  const elementNames = edgeNames(lists.mentioned, lists.graph.ends.view());
  const { weight, setIds, ends } = readGraph(lists);
  return { structure: vertexCover(weight, ends), weight, setIds, elementNames };
}

export function buildDominatingSet(lists: Lists): Built {
  const { weight, setIds, ends } = readGraph(lists);
  const structure = structureOf(
    buildSystem(weight, { layout: graphLayout('dominating-set', lists.asked.directed ?? lists.directed), items: ends }),
  );
  return { structure, weight, setIds, elementNames: setIds.names() };
}

export function buildTreeCover({ mentioned, edges, graph, paths, pathEnds }: Lists): Built {
  const edgeEnds = graph.ends;
  const structure = treeCover({
    vertexCount: mentioned.size,
    vertexNames: mentioned.names(),
    edgeEnds: edgeEnds.view(),
    pathEnds: pathEnds.view(),
    refuseEdge: edges.refuse,
    refusePath: paths.refuse,
  });
  return { structure, weight: paths.weights(), setIds: paths.ids, elementNames: edgeNames(mentioned, edgeEnds.view()) };
}

function lineOf(at: Float64Array, intervals: Records): Line {
  return { at, start: intervals.numbers('start'), end: intervals.numbers('end') };
}

/** A point without an id of its own goes by its place on the line. */
function pointNames(points: Records, at: Float64Array): Names {
  const names = points.ids.names();
  return names.kind === 'text' ? names : { kind: 'numbers', values: at };
}

/** Weights on the elements alone mean that the sides were mixed up. */
function weightsOf(sets: Records, elements: Records, notes: Note[]): Float64Array {
  if (sets.firstWith('weight') >= 0 && elements.firstWith('weight') >= 0) {
    notes.push(
      guess(
        'unused-weights',
        phrase`The weights of what must be covered play no part: ${option('problem')} says which side is chosen.`,
      ),
    );
  }
  const weighed = sets.firstWith('weight') < 0 ? elements.firstWith('weight') : -1;
  const reason = 'found a weight, expected none: interval-cover weighs intervals, and interval-hitting weighs points';
  return weighed < 0 ? sets.weights() : elements.refuse(weighed, reason);
}

function refusePriorities(...lists: Records[]): void {
  for (const records of lists) {
    const first = records.firstWith('priority');
    if (first >= 0) records.refuse(first, 'found a priority, expected none outside priority-interval-cover');
  }
}

export function buildIntervalCover({ points, intervals, notes }: Lists): Built {
  refusePriorities(points, intervals);
  const at = points.numbers('at');
  const structure = intervalCover(lineOf(at, intervals), intervals.refuse);
  return {
    structure,
    weight: weightsOf(intervals, points, notes),
    setIds: intervals.ids,
    elementNames: pointNames(points, at),
  };
}

export function buildIntervalHitting({ points, intervals, notes }: Lists): Built {
  refusePriorities(points, intervals);
  const structure = intervalHitting(lineOf(points.numbers('at'), intervals), intervals.refuse);
  return {
    structure,
    weight: weightsOf(points, intervals, notes),
    setIds: points.ids,
    elementNames: intervals.ids.names(),
  };
}

export function buildPriorityIntervalCover({ points, intervals, notes }: Lists): Built {
  const at = points.numbers('at');
  const priorities = { pointPriority: points.numbers('priority'), intervalPriority: intervals.numbers('priority') };
  const weight = weightsOf(intervals, points, notes);
  const structure = priorityIntervalCover(weight, { ...lineOf(at, intervals), ...priorities }, intervals.refuse);
  return { structure, weight, setIds: intervals.ids, elementNames: pointNames(points, at) };
}

export function buildBagIntervalCover({ bags, bagPoints, bagOfPoint, intervals }: Lists): Built {
  refusePriorities(intervals);
  const line = { ...lineOf(Float64Array.from(bagPoints), intervals), bagOf: bagOfPoint.view(), bagCount: bags.count };
  const weight = intervals.weights();
  const structure = bagIntervalCover(weight, line, intervals.refuse);
  return { structure, weight, setIds: intervals.ids, elementNames: COUNTED_FROM_ONE };
}
