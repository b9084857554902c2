// The flags that say how to read an input. `read-options.ts` turns them into the readers' options.
import { type Command, Option } from 'commander';
import { guess, type Note } from '../core/base/notes.ts';
import { kebabCase, type OptionUse, option, phrase } from '../core/base/phrase.ts';
import { type OptionSpec, PROBLEM_OPTIONS, READING_OPTIONS, RULE_OPTIONS } from '../core/formats/options.ts';

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function flagsOf(name: string, { form, value, help, helpForNo }: OptionSpec): Option[] {
  const flag = kebabCase(name);
  const flags = help === undefined ? [] : [new Option(value ? `--${flag} <${value}>` : `--${flag}`, help)];
  if (form === 'list' || form === 'repeated') flags[0].argParser(collect);
  return helpForNo === undefined ? flags : [...flags, new Option(`--no-${flag}`, helpForNo)];
}

/** Of a flag that takes one value, the last counts. A note names any other that was given. */
function noteRepeats(command: Command, name: string, flags: readonly Option[]): void {
  let earlier: { readonly value: OptionUse['value'] } | undefined;
  for (const flag of flags) {
    command.on(`option:${flag.name()}`, (text?: string | null) => {
      const value = flag.negate ? false : (text ?? undefined);
      if (earlier && earlier.value !== value) {
        const notes: Note[] = command.getOptionValue('notes') ?? [];
        const finding = phrase`${option(name, earlier.value)} is not used, as ${option(name, value)} follows it: give only one.`;
        command.setOptionValue('notes', [...notes, guess(`repeated ${notes.length}`, finding)]);
      }
      earlier = { value };
    });
  }
}

/** With `printsSchema`, the flag --schema may stand without a file. */
export function addReadFlags(command: Command, { printsSchema = false } = {}): Command {
  const groups: Record<string, Record<string, OptionSpec>> = {
    'Changing the problem (ids are a,b,c or @FILE with one a line):': PROBLEM_OPTIONS,
    'Rules (see docs/rules.md):': RULE_OPTIONS,
    'Reading (seldom needed: the content tells):': READING_OPTIONS,
  };
  for (const [heading, options] of Object.entries(groups)) {
    command.optionsGroup(heading);
    for (const [name, spec] of Object.entries(options)) {
      const flags =
        name === 'schema' && printsSchema
          ? [new Option('--schema [file]', 'print all that was inferred about the tables; with a file, read by that')]
          : flagsOf(name, spec);
      for (const flag of flags) command.addOption(flag);
      if (spec.form !== 'list' && spec.form !== 'repeated') noteRepeats(command, name, flags);
    }
  }
  // Commander makes a switch true by default if it has only a --no flag.
  return command.setOptionValue('header', undefined);
}
