// MPS, free or fixed.
import { NameTable } from '../../model/name-table.ts';
import { mismatch, quote } from '../faults.ts';
import type { Chunks } from '../input/chunks.ts';
import { forEachLine } from '../input/whole-lines.ts';
import { numberOf } from '../numeric/sample.ts';
import { boundFromText, Program } from './program.ts';

const SECTIONS = ['NAME', 'OBJSENSE', 'OBJNAME', 'ROWS', 'COLUMNS', 'RHS', 'RANGES', 'BOUNDS', 'ENDATA'];
const OTHER_SECTIONS =
  /^(SOS|SETS|QUADOBJ|QMATRIX|QSECTION|QCMATRIX|CSECTION|INDICATORS|GENCONS|PWLOBJ|LAZYCONS|USERCUTS)$/;
/** Where the fields of the fixed form lie. Only there may a name hold spaces. */
const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
];

const fixedFields = (text: string): string[] =>
  FIXED_FIELDS.map(([from, to]) => text.slice(from, to).trim()).filter(Boolean);

class MpsParser {
  readonly program = new Program();
  section = '';
  private readonly rowNames = new NameTable();
  private readonly rowKinds: string[] = [];
  /** The rows whose right side has been given. */
  private readonly settled = new Set<number>();
  private inIntegers = false;
  private isFixed = false;
  private text = '';
  private line = 0;

  add(text: string, line: number): void {
    this.text = text;
    this.line = line;
    const words = text.trim().split(/\s+/);
    if (text.startsWith('*')) this.addComment(text);
    else if (words[0] !== '' && !this.startsSection(words)) this.addData(this.isFixed ? fixedFields(text) : words);
  }

  private refuse(expected: string): never {
    throw mismatch(quote(this.text.trim().replace(/\s+/g, ' ')), expected, this.line);
  }

  private addComment(text: string): void {
    // PuLP states the direction in a comment alone.
    if (/^\*SENSE:Max/i.test(text)) this.program.maximizes = true;
    this.program.addComment(text);
  }

  private startsSection(words: readonly string[]): boolean {
    const name = words[0].toUpperCase();
    if (/^\s/.test(this.text) || (words.length > 2 && !['', 'NAME', 'OBJSENSE'].includes(this.section))) return false;
    if (OTHER_SECTIONS.test(name))
      this.refuse('a covering model, which has only rows, columns, right sides and bounds');
    if (!SECTIONS.includes(name)) return false;
    this.section = name;
    if (name.startsWith('OBJ') && words.length > 1) this.addData(words.slice(1));
    return true;
  }

  private addData(fields: readonly string[]): void {
    const { section } = this;
    if (section === 'COLUMNS') this.addColumn(fields);
    else if (section === 'ROWS') this.addRow(fields);
    else if (section === 'RHS' || section === 'RANGES') this.addSides(fields);
    else if (section === 'BOUNDS') this.addBound(fields);
    else if (section === 'OBJNAME') this.program.objectiveName = fields[0];
    else if (section === 'OBJSENSE' && /^(max|min)/i.test(fields[0])) this.program.maximizes = /^max/i.test(fields[0]);
    else this.refuse(section === 'ENDATA' ? 'the end of the file' : 'a section of MPS, such as ROWS');
  }

  /** Reads the line again, and all later ones, by the fixed form's columns. */
  private retryAsFixed(expected: string): void {
    if (this.isFixed || this.text.includes('\t') || this.text.length > 80) this.refuse(expected);
    this.isFixed = true;
    this.addData(fixedFields(this.text));
  }

  private addRow(fields: readonly string[]): void {
    const [kind, name] = [fields[0]?.toUpperCase(), fields[1]];
    if (fields.length !== 2 || !/^[NGLE]$/.test(kind)) {
      this.retryAsFixed("N, G, L or E, and a row's name");
      return;
    }
    const { program } = this;
    const row = program.addRow(name, this.line);
    if (this.rowNames.intern(name) !== row) this.refuse('each row once');
    this.rowKinds.push(kind);
    this.setSide(row, 0);
    if (kind !== 'N' || program.objectiveRow >= 0 || (program.objectiveName || name) !== name) return;
    program.objectiveRow = row;
    program.objectiveName = name;
  }

  private rowOf(name: string): number {
    const row = this.rowNames.find(name);
    if (row < 0) throw mismatch(quote(name), 'a row that ROWS names', this.line);
    return row;
  }

  private number(text: string | undefined, read = boundFromText): number {
    const value = read(text ?? '');
    return Number.isNaN(value) ? this.refuse(`a number${text ? ` for ${quote(text)}` : ''}`) : value;
  }

  private addColumn(fields: readonly string[]): void {
    if (/^'MARKER'$/i.test(fields[1])) {
      if (!/^'INT(ORG|END)'$/i.test(fields[2])) this.refuse("'INTORG' or 'INTEND'");
      this.inIntegers = /ORG/i.test(fields[2]);
      return;
    }
    if (fields.length !== 3 && fields.length !== 5) {
      this.retryAsFixed('a column, a row and a number');
      return;
    }
    const { program } = this;
    const index = program.variable(fields[0], this.line);
    const variable = program.variables[index];
    // By the format's custom, a marked column with no bound is 0 or 1.
    if (this.inIntegers) [variable.isInteger, variable.defaultUpper] = [true, 1];
    for (let i = 1; i < fields.length; i += 2) {
      const row = this.rowOf(fields[i]);
      const value = this.number(fields[i + 1], numberOf);
      if (row === this.program.objectiveRow) variable.cost += value;
      else program.addTerm(row, index, value);
    }
  }

  private setSide(index: number, value: number): void {
    const kind = this.rowKinds[index];
    if (kind === 'G' || kind === 'E') this.program.rows[index].lower = value;
    if (kind === 'L' || kind === 'E') this.program.rows[index].upper = value;
  }

  private setRange(index: number, range: number): void {
    const kind = this.rowKinds[index];
    const row = this.program.rows[index];
    if (kind === 'G' || (kind === 'E' && range > 0)) row.upper = row.lower + Math.abs(range);
    else if (kind !== 'N') row.lower = row.upper - Math.abs(range);
  }

  /** The name of the vector, which comes first, may be left out. */
  private addSides(fields: readonly string[]): void {
    if (fields.length < 2) this.refuse('a row and a number');
    for (let i = fields.length % 2; i < fields.length; i += 2) {
      const row = this.rowOf(fields[i]);
      const value = this.number(fields[i + 1]);
      if (this.section === 'RANGES') this.setRange(row, value);
      else if (this.settled.has(row)) this.refuse(`one right side for row ${quote(fields[i])}`);
      else if (row === this.program.objectiveRow) this.program.objectiveConstant = -value;
      else this.setSide(row, value);
      this.settled.add(row);
    }
  }

  private addBound(fields: readonly string[]): void {
    const kind = fields[0].toUpperCase();
    const hasValue = /^(UP|LO|FX|UI|LI)$/.test(kind);
    if (!hasValue && !/^(BV|FR|MI|PL)$/.test(kind)) this.refuse('a bound of a covering model, such as BV or UP');
    const { variableNames, variables } = this.program;
    const isUnnamed = hasValue ? fields.length < 4 : variableNames.find(fields[2] ?? '') < 0;
    const at = isUnnamed ? 1 : 2;
    const variable = variables[variableNames.find(fields[at] ?? '')] ?? this.refuse('a column that COLUMNS names');
    const value = hasValue ? this.number(fields[at + 1]) : 0;
    variable.defaultUpper = Number.POSITIVE_INFINITY;
    variable.isInteger ||= /^(BV|UI|LI)$/.test(kind);
    if (/^(LO|LI|FX)$/.test(kind)) variable.lower = value;
    if (/^(UP|UI|FX)$/.test(kind)) variable.upper = value;
    if (kind === 'BV') variable.upper = Math.min(variable.upper ?? 1, 1);
    if (kind === 'FR' || kind === 'MI') variable.lower = Number.NEGATIVE_INFINITY;
  }
}

export async function parseMps(text: Chunks): Promise<Program> {
  const parser = new MpsParser();
  const lineCount = await forEachLine(text, (content, line) => parser.add(content, line));
  if (parser.section !== 'ENDATA') throw mismatch('the end of the file', '"ENDATA": the file is cut short', lineCount);
  return parser.program;
}
