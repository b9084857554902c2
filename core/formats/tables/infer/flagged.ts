// The columns that options name. They have their roles before anything is inferred.
import { ROLE_NAMES, type Role } from '../../../model/schema.ts';
import type { ReadOptions } from '../../options.ts';
import { specOf } from '../roles.ts';
import type { Draft } from './draft.ts';
import type { Column } from './profile.ts';

/** The roles whose option may be `header=value`, and may be given several times. */
const TESTED: readonly Role[] = ['filter', 'required', 'forbidden'];

export interface Flagged {
  readonly role: Role;
  /** The option's value. */
  readonly text: string;
}

/** Each column that the options name. */
const flaggedIn = (options: ReadOptions): Flagged[] =>
  ROLE_NAMES.flatMap((role) => {
    const name = specOf(role).option;
    const given = (name && (options[name] as string | readonly string[] | undefined)) ?? [];
    return [given].flat().map((text) => ({ role, text }));
  });

/** The header in an option's value, and the cell that it asks for if it is `header=value`. */
export function partsOfFlagged({ role, text }: Flagged): { readonly header: string; readonly value?: string } {
  const [, header, value] = (TESTED.includes(role) && /^([^=]*)=(.*)$/s.exec(text)) || [];
  return header === undefined ? { header: text } : { header, value };
}

/** Claims the named columns that this table has, for these roles. Returns the others, which may be another table's. */
export function claimFlagged(draft: Draft, mayClaim: (role: Role) => boolean): Flagged[] {
  const absent: Flagged[] = [];
  const tests = new Map<string, { column: Column; role: Role; equals: string[] }>();
  for (const flagged of flaggedIn(draft.options).filter(({ role }) => mayClaim(role))) {
    const { role, text } = flagged;
    const whole = draft.named(text);
    const { header, value } = whole ? { header: text, value: undefined } : partsOfFlagged(flagged);
    const column = whole ?? draft.named(header);
    if (!column) absent.push(flagged);
    else if (value === undefined) draft.claim(column, role, 'flag');
    else {
      const key = `${role} ${column.index}`;
      tests.set(key, { column, role, equals: [...(tests.get(key)?.equals ?? []), value] });
    }
  }
  for (const test of tests.values()) draft.claims.push({ ...test, reason: 'flag' });
  return absent;
}
