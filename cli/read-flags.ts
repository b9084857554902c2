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
    .optionsGroup('Reading (seldom needed: the content tells):')
    .option('--format <name>', FORMATS.join(', '))
    .option('--problem <name>', PROBLEMS.join(', '))
    .option('--encoding <name>', "the text's encoding, such as windows-1250 or shift_jis")
    .option('--decimal <mark>', "point or comma: the decimal mark of a table's weights")
    .option('--set-column <header>', "the table's column of sets")
    .option('--element-column <header>', 'its column of elements')
    .option('--weight-column <header>', 'its column of weights, or none')
    .option('--source-column <header>', "an edge list's column of first ends")
    .option('--target-column <header>', 'its column of second ends');
}
