import { type Names, nameOf } from '../../core/model/names.ts';
import type { SetSystem } from '../../core/model/set-system.ts';
import { chosenStyle, dot, label, line, type Picture, picture } from './svg.ts';

const MAX_SETS = 30;
const MAX_ELEMENTS = 60;
/** Each mark carries an id, so this bounds the picture's bytes. */
const MAX_PAIRS = 600;
const ROW_HEIGHT = 18;

/** A small set system: a row for each set, the chosen ones first, and a column for each element. */
export function matrixPicture(
  system: SetSystem,
  setNames: Names,
  elementNames: Names,
  chosen: Uint8Array,
): Picture | undefined {
  const { setCount, elementCount, setStart, setElements } = system;
  if (setCount > MAX_SETS || elementCount > MAX_ELEMENTS || setElements.length > MAX_PAIRS) return undefined;
  const sets = Array.from({ length: setCount }, (_, set) => set).sort((a, b) => chosen[b] - chosen[a]);
  const rows = sets.flatMap((set, row) => {
    const y = (row + 0.5) * ROW_HEIGHT;
    const style = chosenStyle(chosen[set]);
    const members = [...setElements.subarray(setStart[set], setStart[set + 1])].map((element) =>
      dot({ x: (element + 0.5) / elementCount, y }, 4, { style, id: nameOf(elementNames, element) }),
    );
    const name = label({ x: -0.02, y: y + 4 }, nameOf(setNames, set), 'end', 18);
    return [line({ x: 0, y }, { x: 1, y }, { style: 'guide' }), name, ...members];
  });
  const caption =
    'A row for each set and a column for each element. Blue rows are chosen: every column has a blue dot.';
  return picture(caption, setCount * ROW_HEIGHT, rows, 'class="matrix"');
}
