export { keepBest } from './combine.ts';
export { SEARCH_WORKERS as LANES } from './settings.ts';
export { runWorker as runLane } from './worker-pool.ts';
