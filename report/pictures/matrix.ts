import type { Instance } from '../../core/model/instance.ts';
import { nameOf } from '../../core/model/names.ts';
import type { SetSystem } from '../../core/model/set-system.ts';
import { type Answer, chosenStyle, dot, label, line, type Picture, percent, picture, shortened } from './svg.ts';

const MAX_SETS = 30;
const MAX_ELEMENTS = 60;
/** Each mark carries an id, so this bounds the picture's bytes. */
const MAX_PAIRS = 600;
const MAX_LABEL = 18;
/** In pixels. A matrix that needs more width than a phone has is scrolled. */
const SIZE = { row: 18, leastColumn: 14, mostColumn: 56, character: 7 };

/** A small set system: a row for each set, the chosen ones first, and a column for each element. */
export function matrixPicture(
  { setCount, elementCount, setStart, setElements }: SetSystem,
  { setNames, elementNames }: Instance,
  { chosen, isUncovered, words }: Answer,
): Picture | undefined {
  if (setCount > MAX_SETS || elementCount > MAX_ELEMENTS || setElements.length > MAX_PAIRS) return undefined;
  const sets = Array.from({ length: setCount }, (_, set) => nameOf(setNames, set));
  const elements = Array.from({ length: elementCount }, (_, element) => nameOf(elementNames, element));
  const roomFor = (ids: string[]): number =>
    8 + SIZE.character * Math.min(MAX_LABEL, Math.max(0, ...ids.map(({ length }) => length)));
  const [left, top] = [roomFor(sets) + 8, roomFor(elements)];
  const across = (element: number): number => (element + 0.5) / elementCount;
  const heads = elements.map((id, element) => {
    const style = isUncovered?.[element] ? 'upright uncovered' : 'upright';
    return `<text class="${style}" x="${percent(across(element))}" y="${top - 4}">${shortened(id, MAX_LABEL)}</text>`;
  });
  const order = [...sets.keys()].sort((a, b) => chosen[b] - chosen[a]);
  const rows = order.flatMap((set, row) => {
    const y = top + (row + 0.5) * SIZE.row;
    const members = [...setElements.subarray(setStart[set], setStart[set + 1])].map((element) =>
      dot({ x: across(element), y }, 4, { style: chosenStyle(chosen[set]), id: elements[element] }),
    );
    const name = label({ x: -0.02, y: y + 4 }, sets[set], 'end', MAX_LABEL);
    return [line({ x: 0, y }, { x: 1, y }, { style: 'guide' }), name, ...members];
  });
  const orange = isUncovered?.includes(1) ? ` Orange ${words.element.many} are left uncovered.` : '';
  const caption = `Each ${words.set.one} has dots under the ${words.element.many} that it covers. Blue ${words.set.many} are chosen.${orange}`;
  const width = `clamp(${SIZE.leastColumn * elementCount}px, 100% - ${left}px, ${SIZE.mostColumn * elementCount}px)`;
  return picture(
    caption,
    top + setCount * SIZE.row,
    [...heads, ...rows],
    `style="margin-left: ${left}px; width: ${width}"`,
  );
}
