import type { TableName } from '../../model/schema.ts';
import type { ReadOptions } from '../options.ts';
import type { Grid } from './cells/grid.ts';
import type { Plan } from './reader/table.ts';

/** How to read a table: by the schema that was given for it, or else by the one that `infer` finds. */
export async function planFor(
  name: TableName,
  grid: Grid,
  options: ReadOptions,
  infer: () => Promise<Plan>,
): Promise<Plan> {
  const schema = options.schemas?.[name];
  if (!schema) return infer();
  (await import('./schema-file.ts')).checkSuits(name, schema, grid, options);
  return { schema };
}
