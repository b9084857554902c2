// The LP format of CPLEX, which Gurobi, HiGHS, SCIP, GLPK, PuLP, Pyomo and OR-Tools also write.
import { mismatch, quote } from '../faults.ts';
import type { Chunks } from '../input/chunks.ts';
import { forEachLine } from '../input/whole-lines.ts';
import { Statement } from './lp-statement.ts';
import { Program, type Variable } from './program.ts';

const HEADINGS = {
  objective: 'm(?:in|ax)(?:imi[sz]e|imum)?',
  rows: 'subject\\s+to|such\\s+that|s\\.t\\.|st\\.?|lazy\\s+constraints',
  bounds: 'bounds?',
  binary: 'binary|binaries|bin',
  general: 'generals?|gen|integers?',
  other: 'semi-continuous|semis?|sos|user\\s+cuts|general\\s+constraints|pwlobj',
  end: 'end',
};
type Section = keyof typeof HEADINGS;
const SECTIONS = Object.keys(HEADINGS).toReversed() as Section[];
/** A word that a colon or a comparison follows is a row's or a variable's name. */
const HEADING = new RegExp(
  `^\\s*(?:${SECTIONS.map((section) => `(${HEADINGS[section]})`).join('|')})(?!\\S|\\s*[:<>=])`,
  'i',
);
/** A comparison, a number, a name (which may hold an index in brackets), or any other character. */
const TOKEN = /[<>]=?|=[<>=]?|[\d.]+(?:e[-+]?\d+)?|[^\s<>=+\-:*^[\]](?:\[[^\s\]]*\]|[^\s<>=+\-:*^])*|\S/gi;

class LpParser {
  readonly program = new Program();
  section?: Section;
  private heading = '';
  private statement?: Statement;
  private line = 0;

  add(text: string, line: number): void {
    this.line = line;
    if (text.startsWith('\\')) this.program.addComment(text);
    const tokens = this.afterHeading(text.split('\\', 1)[0]).match(TOKEN);
    if (!tokens) return;
    const { section } = this;
    if (section === 'objective' || section === 'rows') this.addTokens(tokens);
    else if (section === 'bounds') this.addBound(tokens);
    else if (section === 'binary' || section === 'general') this.addIntegers(tokens, section === 'binary');
    else if (section === 'other')
      throw mismatch(
        `${quote(tokens[0])} under ${quote(this.heading)}`,
        'a covering model, which has no such section',
        line,
      );
    else throw mismatch(quote(text.trim()), section ? 'the end of the file' : '"Minimize" or "Maximize"', line);
  }

  private afterHeading(text: string): string {
    const found = HEADING.exec(text);
    if (!found) return text;
    const section = SECTIONS[found.slice(1).findIndex(Boolean)];
    if ((section === 'objective') !== (this.section === undefined)) return text;
    this.endStatement();
    this.section = section;
    this.heading = found[0].trim();
    if (section === 'objective') this.program.maximizes = /^max/i.test(this.heading);
    return text.slice(found[0].length);
  }

  private addTokens(tokens: readonly string[]): void {
    const { line } = this;
    for (let i = 0; i < tokens.length; i++) {
      // A row's name may start with a digit, or hold a dash, and so be several tokens.
      const colon = i === 0 || this.statement?.isComplete ? tokens.indexOf(':', i) : -1;
      const label = colon > i ? tokens.slice(i, colon).join('') : '';
      if (label && !/[<>=]/.test(label)) {
        if (this.section === 'objective' && this.statement) this.statement.refuse(label, 'one objective', line);
        this.endStatement();
        this.statement = new Statement(label, line);
        i = colon;
        continue;
      }
      if (this.statement?.isComplete && i > 0)
        this.statement.refuse(tokens[i], 'the row to end with its right side', line);
      if (this.statement?.isComplete) this.endStatement();
      this.statement ??= new Statement('', line);
      this.statement.add(tokens[i], line);
    }
  }

  private endStatement(): void {
    const { statement, program } = this;
    if (!statement) return;
    this.statement = undefined;
    statement.end(this.line);
    const { label, line, terms, constant, lower, upper } = statement;
    const isBounded = lower !== undefined || upper !== undefined;
    if (this.section === 'objective') {
      if (isBounded) throw mismatch('a comparison in the objective', '"Subject To" before the rows', line);
      program.objectiveName = label;
      program.objectiveConstant = constant;
      for (const { name, coefficient } of terms) this.variable(name, line).cost += coefficient;
      return;
    }
    if (!isBounded) statement.refuse('', 'a comparison, such as ">= 1"', line);
    const row = program.addRow(label || `R${program.rows.length + 1}`, line);
    if (lower !== undefined) program.rows[row].lower = lower - constant;
    if (upper !== undefined) program.rows[row].upper = upper - constant;
    for (const { name, coefficient } of terms) program.addTerm(row, program.variable(name, line), coefficient);
  }

  private variable(name: string, line = this.line): Variable {
    return this.program.variables[this.program.variable(name, line)];
  }

  private addBound(tokens: readonly string[]): void {
    const { line } = this;
    if (tokens.length === 2 && /^free$/i.test(tokens[1])) {
      this.variable(tokens[0]).lower = Number.NEGATIVE_INFINITY;
      return;
    }
    const statement = new Statement('', line);
    for (const token of tokens) statement.add(token, line);
    statement.end(line);
    const { terms, constant, lower, upper } = statement;
    if (terms.length !== 1 || terms[0].coefficient !== 1 || constant !== 0 || (lower ?? upper) === undefined) {
      throw mismatch(quote(tokens.join(' ')), 'a bound such as "0 <= x <= 1"', line);
    }
    const variable = this.variable(terms[0].name);
    variable.lower = lower ?? variable.lower;
    variable.upper = upper ?? variable.upper;
  }

  private addIntegers(names: readonly string[], areBinary: boolean): void {
    for (const name of names) {
      if (/^[-+<>=:\d.]/.test(name)) throw mismatch(quote(name), "a variable's name", this.line);
      const variable = this.variable(name);
      variable.isInteger = true;
      if (!areBinary) continue;
      variable.lower = Math.max(variable.lower, 0);
      variable.upper = Math.min(variable.upper ?? 1, 1);
    }
  }
}

export async function parseLp(text: Chunks): Promise<Program> {
  const parser = new LpParser();
  const lineCount = await forEachLine(text, (content, line) => parser.add(content, line));
  if (parser.section !== 'end') throw mismatch('the end of the file', '"End": the file is cut short', lineCount);
  return parser.program;
}
