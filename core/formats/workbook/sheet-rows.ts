// Turns a sheet's XML into rows of text, one at a time.
import { InputError } from '../../base/errors.ts';
import { quote } from '../faults.ts';
import type { Attribute, XmlVisitor } from '../input/xml.ts';
import { tooLarge } from '../limits.ts';
import { columnLetters } from '../tables/cells/row.ts';
import { type Book, cellText, isOn, localName } from './book.ts';
import { numberText } from './display.ts';

/** Excel's own limits. */
export const MAX_COLUMNS = 16_384;
const MAX_CELL_LENGTH = 2 ** 20;

/** The column of a reference such as `AB12`, counted from 0. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = 26 * column + (reference.charCodeAt(i) & 31);
  return column - 1;
}

export class SheetRows implements XmlVisitor {
  /** The rows and columns that hold something and that the sheet does not show. */
  hiddenRows = 0;
  hasHiddenColumns = false;
  /** The first formula that was never calculated, as libraries write them. */
  uncalculated?: string;
  private readonly book: Book;
  private readonly hasDecimalComma: boolean;
  private readonly take: (cells: string[], line: number) => void;
  private cells: string[] = [];
  private line = 0;
  private isHidden = false;
  private column = -1;
  private type?: string;
  private style = 0;
  private value = '';
  private formula?: string;
  private inside?: 'value' | 'formula';
  private isPhonetic = false;

  /** With `--decimal comma`, numbers are spelled so too, as the cells of text that hold numbers are. */
  constructor(book: Book, hasDecimalComma: boolean, take: (cells: string[], line: number) => void) {
    this.book = book;
    this.hasDecimalComma = hasDecimalComma;
    this.take = take;
  }

  open(name: string, attribute: Attribute): void {
    const tag = localName(name);
    if (tag === 'c') this.openCell(attribute);
    else if (tag === 'v' || tag === 't') this.inside = this.isPhonetic ? undefined : 'value';
    else if (tag === 'row') this.openRow(attribute);
    else if (tag === 'rPh') this.isPhonetic = true;
    else if (tag === 'col') this.hasHiddenColumns ||= isOn(attribute('hidden'));
    else if (tag === 'f') {
      this.inside = 'formula';
      this.formula = '';
    }
  }

  text(text: string): void {
    if (this.inside === 'value') this.value += text;
    else if (this.inside === 'formula') this.formula = text;
    if (this.value.length > MAX_CELL_LENGTH)
      throw tooLarge(`found a cell of more than ${MAX_CELL_LENGTH} characters`, this.line);
  }

  close(name: string): void {
    const tag = localName(name);
    this.inside = undefined;
    if (tag === 'c') this.closeCell();
    else if (tag === 'rPh') this.isPhonetic = false;
    else if (tag === 'row') {
      if (this.isHidden && this.cells.length > 0) this.hiddenRows++;
      this.take(this.cells, this.line);
    }
  }

  private openRow(attribute: Attribute): void {
    this.line = Number(attribute('r')) || this.line + 1;
    this.isHidden = isOn(attribute('hidden'));
    this.cells = [];
    this.column = -1;
  }

  private openCell(attribute: Attribute): void {
    const reference = attribute('r');
    this.column = reference ? columnOf(reference) : this.column + 1;
    if (!(this.column >= 0 && this.column < MAX_COLUMNS)) {
      throw new InputError(
        `the workbook is damaged: found the cell ${quote(reference ?? '')}, expected a column from A to XFD`,
        { line: this.line },
      );
    }
    this.type = attribute('t');
    this.style = Number(attribute('s') ?? 0);
    this.value = '';
    this.formula = undefined;
  }

  private closeCell(): void {
    const text = this.cellText();
    if (text === '') return;
    while (this.cells.length < this.column) this.cells.push('');
    this.cells[this.column] = text;
  }

  private cellText(): string {
    const { type, value, book } = this;
    if (value === '') {
      if (this.formula === undefined || type === 'str') return '';
      this.uncalculated ??= `${columnLetters(this.column)}${this.line}`;
      return `=${this.formula}`;
    }
    if (type === 'b') return isOn(value) ? 'TRUE' : 'FALSE';
    if (type === 's') {
      const text = book.strings[Number(value)];
      if (text === undefined)
        throw new InputError(`the workbook is damaged: it has no string ${quote(value)}`, { line: this.line });
      return text;
    }
    if (type !== undefined && type !== 'n') return cellText(value);
    const display = book.displays[this.style] ?? 'plain';
    const text = numberText(value.trim(), display, book.isFrom1904);
    return this.hasDecimalComma && display === 'plain' ? text.replace('.', ',') : text;
  }
}
