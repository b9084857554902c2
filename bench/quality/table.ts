export const percent = (part: number): string => `${(100 * part).toFixed(2)}%`;

/** Prints a Markdown table, after an empty line. */
export function printTable(heads: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  console.log();
  for (const cells of [heads, heads.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
}
