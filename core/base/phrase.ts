// The text of errors and notes. It keeps the options that it names as data, so that each boundary can spell them in
// its own way: `--set-column "site"` on the command line, and `setColumn: "site"` in the library.

/** An option that a text names. The value is a placeholder such as `FILE`, a keyword, or a quoted header. */
export interface OptionUse {
  readonly option: string;
  readonly value?: string | number | false;
}

/** The first few of `count` things. Those of several shards merge into one list. */
export interface Examples {
  readonly examples: readonly string[];
  readonly count: number;
}

export type PhrasePart = string | OptionUse | Examples;
export type Phrase = string | readonly PhrasePart[];

/** How a boundary writes an option. */
export type Spelling = (use: OptionUse) => string;

export const partsOf = (text: Phrase): readonly PhrasePart[] => (typeof text === 'string' ? [text] : text);

/** Use it in place of a plain template wherever a part of the text may name an option. */
export function phrase(strings: TemplateStringsArray, ...values: readonly (Phrase | number)[]): Phrase {
  return strings.flatMap((text, i) => {
    const value = values[i] ?? '';
    return [text, ...partsOf(typeof value === 'number' ? String(value) : value)].filter((part) => part !== '');
  });
}

/** `name` is the library's name of the option. A value of `false` turns a switch off. */
export const option = (name: string, value?: OptionUse['value']): Phrase => [{ option: name, value }];

export const joined = (texts: readonly Phrase[], separator: string): Phrase =>
  texts.flatMap((text, i) => (i === 0 ? partsOf(text) : [separator, ...partsOf(text)]));

const MAX_LISTED = 5;

/** The first few of `count` things, as in "a, b and 7 more". */
export function listed(things: readonly string[], count = things.length, most = MAX_LISTED): string {
  const shown = things.slice(0, most);
  const parts = count > shown.length ? [...shown, `${count - shown.length} more`] : shown;
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts.join('');
}

/** `timeLimit` is `time-limit`. */
export const kebabCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

/** The command line's spelling, which `result.json` has too. */
export function asFlag({ option: name, value }: OptionUse): string {
  if (name === 'demandFile') return `--demand @${value ?? 'FILE'}`;
  if (value === false) return `--no-${kebabCase(name)}`;
  return value === undefined ? `--${kebabCase(name)}` : `--${kebabCase(name)} ${value}`;
}

export function spell(text: Phrase, spelling: Spelling = asFlag): string {
  const spellPart = (part: PhrasePart): string => {
    if (typeof part === 'string') return part;
    return 'option' in part ? spelling(part) : listed(part.examples, part.count);
  };
  return partsOf(text).map(spellPart).join('');
}
