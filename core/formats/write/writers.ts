// Every writer, in one module that the registry loads on first use.
export { binary } from './binary.ts';
export { dimacs, metis, paceDs, paceGr, snap } from './graphs.ts';
export { lp, mps } from './mip.ts';
export { csv, json, lcov, tsv } from './named.ts';
export { fimi, hmetis, mtx, orlib, paceHgr, rail, steiner } from './set-systems.ts';
