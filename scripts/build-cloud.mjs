// Bundles the Lambdas and the construct, so that deploying needs neither Docker nor a bundler.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { bundle, replaceFile, root } from './bundle.mjs';
import { HIGHS_FILES } from './on-demand.mjs';

const LAMBDA_SUFFIX = '.lambda.ts';

/** Each functions/…/NAME.lambda.ts becomes dist/functions/NAME/index.mjs. */
function buildLambdas() {
  const entryPoints = readdirSync(join(root, 'functions'), { recursive: true })
    .filter((file) => file.endsWith(LAMBDA_SUFFIX))
    .map((file) => ({ in: join('functions', file), out: join(basename(file, LAMBDA_SUFFIX), 'index') }));
  return bundle({
    entryPoints,
    outdir: 'dist/functions',
    outExtension: { '.js': '.mjs' },
    minify: true,
    sourcemap: 'linked',
    sourcesContent: false,
    // The SDK's ES modules shake down to the few commands in use; its CommonJS build does not.
    mainFields: ['module', 'main'],
  });
}

/** The Lambda that solves a whole instance runs threads, whose entry point and HiGHS must lie beside its bundle. */
export function addWorker(folder) {
  for (const file of ['worker.js', 'package.json', ...HIGHS_FILES])
    replaceFile(join(folder, file), readFileSync(join(root, 'dist', file)));
}

function buildConstruct() {
  return bundle({ entryPoints: ['infra/cdk.ts'], outdir: 'dist', external: ['aws-cdk-lib', 'constructs'] });
}

export async function buildCloud() {
  await Promise.all([buildLambdas(), buildConstruct()]);
}
