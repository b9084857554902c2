/** Lets a step see only the arrays that it declares, and fails if it changes one that it only reads. */
function confined(step) {
  return {
    ...step,
    run(context) {
      const visible = [...step.reads, ...step.writes].filter((name) => name in context.state);
      const state = Object.fromEntries(visible.map((name) => [name, context.state[name].slice()]));
      const summary = step.run({ ...context, state });
      for (const name of Object.keys(state)) {
        if (step.writes.includes(name)) context.state[name] = state[name];
        else if (state[name].some((value, i) => value !== context.state[name][i])) throw new Error(`wrote ${name}`);
      }
      return JSON.parse(JSON.stringify(summary));
    },
  };
}

/** A program as strict as the cloud makes it: steps get copies of their arrays, and plans pass through JSON. */
export const confinedProgram = ({ steps, advance }) => ({
  steps: Object.fromEntries(Object.entries(steps).map(([name, step]) => [name, confined(step)])),
  advance: (...news) => JSON.parse(JSON.stringify(advance(...news))),
});
