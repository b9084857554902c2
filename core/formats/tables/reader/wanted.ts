// The cells that an option such as `status=open` asks for. One that no row has is most likely misspelt.
import { badOption } from '../../../base/errors.ts';
import { type Note, remark } from '../../../base/notes.ts';
import { option, phrase } from '../../../base/phrase.ts';
import type { SchemaColumn } from '../../../model/schema.ts';
import { quote } from '../../faults.ts';
import { fold, type Row } from '../cells/row.ts';

const MAX_EXAMPLES = 5;

/** The wanted cells that some rows lack, and the first few that they have. Plain data. */
export interface WantedAccount {
  readonly absent: readonly string[];
  readonly examples: readonly string[];
}

export class WantedCells {
  private readonly column: SchemaColumn;
  private absent: readonly string[];
  private readonly examples = new Set<string>();

  constructor(column: SchemaColumn) {
    this.column = column;
    this.absent = column.equals ?? [];
  }

  see(row: Row): void {
    if (this.absent.length === 0) return;
    const cell = row.text(this.column.index);
    const folded = fold(cell);
    this.absent = this.absent.filter((wanted) => fold(wanted) !== folded);
    this.addExample(cell);
  }

  account(): WantedAccount {
    return { absent: this.absent, examples: [...this.examples] };
  }

  takeAccount({ absent, examples }: WantedAccount): void {
    this.absent = this.absent.filter((wanted) => absent.includes(wanted));
    for (const cell of examples) this.addExample(cell);
  }

  /** Call after the last row. It throws if no row at all would count. */
  notes(): Note[] {
    const { absent, examples, column } = this;
    if (absent.length === 0 || examples.size === 0) return [];
    const found = phrase`${quote(absent[0])} in ${option(`${column.role}Column`)}`;
    const shown = [...examples].slice(0, MAX_EXAMPLES).map(quote).join(', ');
    const known = examples.size > MAX_EXAMPLES ? `${shown} and others` : shown;
    if (column.role === 'filter' && absent.length === column.equals?.length)
      throw badOption(phrase`found ${found}, expected one of ${known}`);
    return [remark(`absent ${column.role} ${column.index}`, phrase`No row has ${found}: the column holds ${known}.`)];
  }

  /** One more than are shown tells that there are others. */
  private addExample(cell: string): void {
    if (this.examples.size <= MAX_EXAMPLES) this.examples.add(cell);
  }
}
