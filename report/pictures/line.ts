// Points and intervals on a line. Of a large instance it shows the left end, and a sample of what lies there.
import { type Names, nameOf } from '../../core/model/names.ts';
import type { LineShape } from '../../core/model/shape.ts';
import { largest } from '../largest.ts';
import { formatWeight } from '../words.ts';
import { chosenStyle, dot, label, line, type Picture, picture } from './svg.ts';

const MAX_INTERVALS = 60;
const MAX_POINTS = 150;
/** The part shown of a large instance holds about this many chosen sets. */
const CHOSEN_IN_VIEW = 12;
const MAX_LABELLED = 20;
/** The least space between two intervals of one lane, as a fraction of the width. */
const LANE_GAP = 0.015;
/** What a label's character takes of a phone's width. */
const CHARACTER_WIDTH = 0.02;

/** An interval as drawn: its ends are fractions of the width. */
interface Bar {
  readonly id: string;
  readonly left: number;
  readonly right: number;
  readonly chosen: boolean;
}

interface View {
  readonly from: number;
  readonly to: number;
  readonly intervals: number[];
  readonly points: number[];
}

/** At most `most` of the numbers below `count` that pass the test, evenly spread. */
function sample(count: number, most: number, passes: (index: number) => boolean): number[] {
  let passing = 0;
  for (let i = 0; i < count; i++) if (passes(i)) passing++;
  const stride = Math.ceil(passing / most);
  const kept: number[] = [];
  for (let i = 0, seen = 0; i < count; i++) if (passes(i) && seen++ % stride === 0) kept.push(i);
  return kept;
}

/** Where the leftmost few chosen sets end. */
function rightEdge({ kind, at, end }: LineShape, chosen: Uint8Array): number {
  const position = kind === 'interval-cover' ? end : at;
  const leftness = position.map((value) => -value);
  return Math.max(...largest(leftness, CHOSEN_IN_VIEW, chosen).map((set) => position[set]));
}

function viewOf(shape: LineShape, chosen: Uint8Array): View {
  const { kind, at, start, end } = shape;
  const edge = start.length <= MAX_INTERVALS && at.length <= MAX_POINTS ? Infinity : rightEdge(shape, chosen);
  const pick = (position: Float64Array, most: number, areSets: boolean): number[] => {
    const isChosen = (i: number): boolean => areSets && chosen[i] !== 0;
    return [
      ...sample(position.length, most, (i) => position[i] <= edge && isChosen(i)),
      ...sample(position.length, most, (i) => position[i] <= edge && !isChosen(i)),
    ];
  };
  const intervals = pick(start, MAX_INTERVALS, kind === 'interval-cover');
  const points = pick(at, MAX_POINTS, kind === 'interval-hitting');
  const places = [...intervals.flatMap((i) => [start[i], end[i]]), ...points.map((point) => at[point])];
  return { from: Math.min(...places), to: Math.min(edge, Math.max(...places)), intervals, points };
}

/** Deals spans, sorted by their left ends, into the first lane with room. */
function lanesOf(spans: readonly { left: number; right: number }[]): number[] {
  const takenUpTo: number[] = [];
  return spans.map(({ left, right }) => {
    const free = takenUpTo.findIndex((taken) => taken + LANE_GAP <= left);
    const lane = free < 0 ? takenUpTo.length : free;
    takenUpTo[lane] = right;
    return lane;
  });
}

/** Draws intervals in lanes from `top` down, and returns where the lanes end. */
function drawLanes(marks: string[], bars: Bar[], top: number, labelled: boolean): number {
  const sorted = bars.toSorted((a, b) => a.left - b.left);
  const laneHeight = labelled ? 26 : 8;
  const labelWidth = ({ id }: Bar): number => (labelled ? CHARACTER_WIDTH * Math.min(16, id.length) : 0);
  const labelLeft = (bar: Bar): number => Math.min(bar.left, 1 - labelWidth(bar));
  const lanes = lanesOf(
    sorted.map((bar) => ({ left: labelLeft(bar), right: Math.max(bar.right, labelLeft(bar) + labelWidth(bar)) })),
  );
  sorted.forEach((bar, i) => {
    const y = top + (lanes[i] + 1) * laneHeight;
    const fits = labelLeft(bar) === bar.left;
    marks.push(line({ x: bar.left, y }, { x: bar.right, y }, { style: `bar ${chosenStyle(bar.chosen)}`, id: bar.id }));
    if (labelled) marks.push(label({ x: fits ? bar.left : bar.right, y: y - 7 }, bar.id, fits ? 'start' : 'end'));
  });
  return top + (Math.max(-1, ...lanes) + 1) * laneHeight;
}

/** Where a coordinate lies in the view, as a fraction. Halving first keeps the widest span of floats finite. */
function across({ from, to }: View, value: number): number {
  return to > from ? Math.min(1, (value / 2 - from / 2) / (to / 2 - from / 2)) : 0.5;
}

/** Draws the line itself at height `y`, with its points. `chosen` is given where the points are the sets. */
function drawAxis(view: View, y: number, at: Float64Array, names: Names, chosen?: Uint8Array): string[] {
  const points = view.points.toReversed().flatMap((point) => {
    const x = across(view, at[point]);
    const look = { style: chosen ? chosenStyle(chosen[point]) : 'element', id: nameOf(names, point) };
    return chosen?.[point] ? [line({ x, y: 0 }, { x, y }, look), dot({ x, y }, 6, look)] : [dot({ x, y }, 3, look)];
  });
  return [
    line({ x: 0, y }, { x: 1, y }, { style: 'edge' }),
    ...points,
    label({ x: 0, y: y + 22 }, formatWeight(view.from, 6), 'start'),
    label({ x: 1, y: y + 22 }, formatWeight(view.to, 6), 'end'),
  ];
}

export function linePicture(shape: LineShape, setNames: Names, elementNames: Names, chosen: Uint8Array): Picture {
  const view = viewOf(shape, chosen);
  const covering = shape.kind === 'interval-cover';
  const [intervalNames, pointNames] = covering ? [setNames, elementNames] : [elementNames, setNames];
  const bars = view.intervals.map((i) => ({
    id: nameOf(intervalNames, i),
    left: across(view, shape.start[i]),
    right: across(view, shape.end[i]),
    chosen: covering && chosen[i] !== 0,
  }));
  const marks: string[] = [];
  const others = bars.filter((bar) => !bar.chosen);
  const picked = bars.filter((bar) => bar.chosen);
  const middle = drawLanes(marks, others, 0, bars.length <= MAX_LABELLED);
  const y = drawLanes(marks, picked, middle + 4, picked.length <= MAX_LABELLED) + 18;
  marks.push(...drawAxis(view, y, shape.at, pointNames, covering ? undefined : chosen));

  const whole = bars.length === shape.start.length && view.points.length === shape.at.length;
  const meaning = `Blue ${covering ? 'intervals' : 'points'} are chosen.`;
  return picture(whole ? meaning : `${meaning} This is a sample, from the left end of the line.`, y + 28, marks);
}
