// Sites and places by their coordinates. The page may load nothing, so there is no background.
import { positionsOf } from '../../core/base/arrays.ts';
import type { Instance, SiteMap } from '../../core/model/instance.ts';
import { nameOf } from '../../core/model/names.ts';
import { idText } from '../html.ts';
import { type Answer, type Picture, percent, shortened } from './svg.ts';

/** The picture's own units across. Down it has from 0.4 to 0.8 as many. */
const WIDTH = 1000;
const MARGIN = 0.03;
/** The circles widen the picture by at most this part of the points' own extent, on each side. */
const MOST_OVERHANG = 0.25;
const METRES_PER_DEGREE = 111_195;
/** Chosen sites and places get their name up to this many, and chosen sites a circle up to that many. */
const MAX_LABELLED = 25;
const MAX_CIRCLED = 400;
/** Points that share a cell of this size are drawn once, which bounds the picture's bytes. */
const CELL = 6;

interface Projection {
  readonly height: number;
  at(points: Float64Array, index: number): [x: number, y: number];
  /** How far the site reaches, across and down. */
  reach(site: number): [number, number];
}

function rangeOf(
  lists: readonly Float64Array[],
  axis: number,
  change = (value: number): number => value,
): [number, number] {
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const points of lists) {
    for (let i = axis; i < points.length; i += 2) {
      least = Math.min(least, change(points[i]));
      most = Math.max(most, change(points[i]));
    }
  }
  return [least, most];
}

/** Equirectangular, true to scale at the middle latitude. Places on both sides of the 180th meridian stay together. */
function projectionOf({ isGeographic, sets, elements, within = 0 }: SiteMap): Projection {
  const lists = [sets, elements];
  const eastward = (longitude: number): number => (longitude < 0 ? longitude + 360 : longitude);
  const [plain, turned] = [rangeOf(lists, 0), rangeOf(lists, 0, eastward)];
  const isTurned = isGeographic && turned[1] - turned[0] < plain[1] - plain[0] - 1;
  const [west, east] = isTurned ? turned : plain;
  const [south, north] = rangeOf(lists, 1);
  const narrowing = (latitude: number): number =>
    isGeographic ? Math.max(0.02, Math.cos((Math.PI * latitude) / 180)) : 1;
  const squeeze = narrowing((south + north) / 2);
  const radius = isGeographic ? within / METRES_PER_DEGREE : within;
  const withCircles = (span: number): number => (span ? span + 2 * Math.min(radius, MOST_OVERHANG * span) : 2 * radius);
  const [wide, tall] = [(east - west) * squeeze, north - south].map((span) => withCircles(span) || 1);
  const height = Math.round(WIDTH * Math.min(0.8, Math.max(0.4, tall / wide)));
  const scale = (1 - 2 * MARGIN) * Math.min(WIDTH / wide, height / tall);
  return {
    height,
    at(points, index) {
      const x = isTurned ? eastward(points[2 * index]) : points[2 * index];
      const y = points[2 * index + 1];
      return [WIDTH / 2 + scale * squeeze * (x - (west + east) / 2), height / 2 - scale * (y - (south + north) / 2)];
    },
    reach: (site) => [(scale * radius * squeeze) / narrowing(sets[2 * site + 1]), scale * radius],
  };
}

/** Many points as one path of dots. */
function dots(
  projection: Projection,
  points: Float64Array,
  style: string,
  isDrawn: (index: number) => boolean,
): string {
  const cells = new Map<number, string>();
  for (let index = 0; index < points.length / 2; index++) {
    if (!isDrawn(index)) continue;
    const [x, y] = projection.at(points, index).map(Math.round);
    cells.set(Math.floor(x / CELL) * WIDTH + Math.floor(y / CELL), `M${x} ${y}h0`);
  }
  const size = cells.size > 500 ? 'many' : 'few';
  return cells.size === 0 ? '' : `<path class="${style} ${size}" d="${[...cells.values()].join('')}"/>`;
}

function nameAt(projection: Projection, points: Float64Array, index: number, id: string, style: string): string {
  const [x, y] = projection.at(points, index);
  const position = `x="${percent(x / WIDTH)}" y="${percent(y / projection.height)}" dy="-9"`;
  return `<text class="${style}" ${position} text-anchor="middle">${shortened(id, 18)}</text>`;
}

/** The places' names, where they are few. One that is also a chosen site has its name already. */
function placeNames(map: SiteMap, projection: Projection, instance: Instance, answer: Answer): string[] {
  const { elementCount, elementNames, setNames } = instance;
  if (elementCount > MAX_LABELLED) return [];
  const named = new Set(Array.from(positionsOf(answer.chosen), (site) => nameOf(setNames, site)));
  return Array.from({ length: elementCount }, (_, place) => {
    const id = nameOf(elementNames, place);
    const style = answer.isUncovered?.[place] ? 'uncovered' : 'place';
    return named.has(id) ? '' : nameAt(projection, map.elements, place, id, style);
  });
}

export function mapPicture(map: SiteMap, instance: Instance, answer: Answer): Picture {
  const { chosen, isUncovered, words } = answer;
  const projection = projectionOf(map);
  const { height } = projection;
  const sites = [...positionsOf(chosen)];
  const marked = sites.length <= MAX_CIRCLED ? sites : [];
  const circles = (map.within === undefined ? [] : marked).map((site) => {
    const [cx, cy, rx, ry] = [...projection.at(map.sets, site), ...projection.reach(site)].map((value) =>
      value.toFixed(1),
    );
    return `<ellipse class="reach" cx="${cx}" cy="${cy}" rx="${rx}" ry="${ry}"/>`;
  });
  const drawing = [
    ...circles,
    dots(projection, map.sets, 'other site', (site) => chosen[site] === 0),
    dots(projection, map.elements, 'place', (place) => !isUncovered?.[place]),
    dots(projection, map.elements, 'uncovered', (place) => isUncovered?.[place] === 1),
    dots(projection, map.sets, 'chosen', (site) => marked.length === 0 && chosen[site] === 1),
  ];
  // These stand outside the scaled drawing, so that they keep their size on a phone.
  const marks = marked.map((site) => {
    const [x, y] = projection.at(map.sets, site);
    const [across, down] = [percent(x / WIDTH), percent(y / height)];
    const id = nameOf(instance.setNames, site);
    const isLabelled = sites.length <= MAX_LABELLED;
    const mark = `<circle class="chosen" cx="${across}" cy="${down}" r="${isLabelled ? 6 : 3.5}"><title>${idText(id)}</title></circle>`;
    return isLabelled ? mark + nameAt(projection, map.sets, site, id, 'site') : mark;
  });
  const labels = [...placeNames(map, projection, instance, answer), ...marks];
  const { set, element } = words;
  const caption = [
    `Blue ${set.many} are chosen${circles.length > 0 ? ', and each circle is what one reaches' : ''}.`,
    `Small dots are the ${element.many} to cover${isUncovered?.includes(1) ? ', orange where they are left uncovered' : ''}.`,
    map.isGeographic ? 'North is up.' : '',
  ].join(' ');
  const frame = `width="100%" style="aspect-ratio: ${WIDTH} / ${height}" role="img" aria-label="${caption}"`;
  const scaled = `<svg viewBox="0 0 ${WIDTH} ${height}">\n${drawing.join('\n')}\n</svg>`;
  return { caption, svg: `<div class="picture map"><svg ${frame}>${scaled}\n${labels.join('\n')}\n</svg></div>` };
}
