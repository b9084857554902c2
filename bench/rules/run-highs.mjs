// Solves a model with HiGHS alone, at its default settings but for the gap, and prints when it reached an objective.
// Arguments: the model as JSON, the objective, and a seed.
import { readFileSync } from 'node:fs';
import loadHighs from 'highs';

const MOST_SECONDS = 300;
const IMPROVING_SOLUTION = 4;

const [file, wanted, seed] = process.argv.slice(2);
const model = (await loadHighs()).createModel(JSON.parse(readFileSync(file, 'utf8')));
const finish = (objective) => {
  console.log(JSON.stringify({ objective, reachedAt: performance.now() / 1000 }));
  process.exit(0);
};
model.options.set({ output_flag: false, mip_rel_gap: 0, random_seed: Number(seed), time_limit: MOST_SECONDS });
model.run({
  [IMPROVING_SOLUTION]({ data: { objective_function_value: objective } }) {
    if (objective <= Number(wanted) * (1 + 1e-9)) finish(objective);
  },
});
finish(model.getObjectiveValue());
