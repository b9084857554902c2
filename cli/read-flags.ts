// The flags that say how to read an input. `read-options.ts` turns them into the readers' options.
import type { Command } from 'commander';
import { FORMATS } from '../core/formats/format-names.ts';
import { PROBLEMS } from '../core/model/instance.ts';

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addReadFlags(command: Command): Command {
  return command
    .optionsGroup('Changing the problem (ids are a,b,c or @FILE with one a line):')
    .option('--weights <file>', 'a table of id and weight, which replaces the weights of the sets that it names')
    .option('--required <ids>', 'sets that the cover must hold', collect)
    .option('--forbidden <ids>', 'sets that the cover may not hold', collect)
    .option('--universe <ids>', 'the only elements that need a cover', collect)
    .option('--skip-uncoverable', 'leave out the elements that no set holds, and name them')
    .option('--within <distance>', 'a site serves the places at most this far away, such as 12, 500m, 5km or 3mi')
    .option('--at-least <n>', "a table's pair counts where its number, such as a count or a score, is at least this")
    .option('--places <file>', 'with coordinates: the places to serve (default: the sites serve each other)')
    .option('--demand <n|@file>', 'how many chosen sets must hold each element, or a table of element and demand')
    .option('--values <file>', 'a table of element and what covering it is worth (default: 1 each)')
    .option('--cover <share>', 'the lightest choice that covers this share of the total value, such as 95%')
    .option('--budget <weight>', 'the most value for at most this weight; without weights, this many sets')
    .option('--branches', 'in coverage data, keep the branches taken as well as the lines')
    .option('--directed', 'in a dominating set, a vertex dominates only those that it points to')
    .option('--no-directed', 'edges count both ways, whatever the file says')
    .optionsGroup('Reading (seldom needed: the content tells):')
    .option('--format <name>', FORMATS.join(', '))
    .option('--problem <name>', PROBLEMS.join(', '))
    .option('--encoding <name>', "the text's encoding, such as windows-1250 or shift_jis")
    .option('--decimal <mark>', "point or comma: the decimal mark of a table's numbers")
    .option('--sheet <name>', "a workbook's sheet, where several could be meant")
    .option('--rows <what>', "sets or elements: what a matrix's rows stand for")
    .option('--set-column <header>', "the table's column of sets")
    .option('--element-column <header>', 'its column of elements')
    .option('--weight-column <header>', 'its column of weights, or none')
    .option('--distance-column <header>', 'its column of distances or times')
    .option('--demand-column <header>', 'its column of how many sets each element needs')
    .option('--value-column <header>', 'its column of what each element is worth')
    .option('--filter-column <header>', 'its column of yes and no that says which rows count, or header=value')
    .option('--ignore-columns <headers>', 'its columns that say nothing of the problem', collect)
    .option('--list-separator <name>', 'comma, semicolon, bar, space or none: what separates the elements in a cell')
    .option('--source-column <header>', "an edge list's column of first ends")
    .option('--target-column <header>', 'its column of second ends');
}
