// Starts one emulator and deploys the stack once, for all the *.cloud.test.ts files.
//   SNC_COVER_EMULATOR=localstack       starts LocalStack in place of MiniStack
//   SNC_COVER_STACK=.local/stack.json   tests the stack that `npm run local:up` left running instead
//   SNC_COVER_ENDPOINT=http://…         deploys to an emulator that is already running
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOCAL_FOLDER } from '../../infra/local/paths.ts';
import { EMULATORS } from '../../infra/local/servers.ts';
import { startTransientCloud } from '../../infra/local/transient.ts';

export default async function setup({ provide }) {
  const { SNC_COVER_STACK: stackFile, SNC_COVER_ENDPOINT: endpoint } = process.env;
  if (stackFile) {
    provide('stack', JSON.parse(readFileSync(stackFile, 'utf8')));
    return undefined;
  }
  const emulator = process.env.SNC_COVER_EMULATOR || 'ministack';
  if (!EMULATORS.includes(emulator)) throw new Error(`SNC_COVER_EMULATOR: expected ${EMULATORS.join(' or ')}`);
  const logFile = join(LOCAL_FOLDER, 'test-emulator.log');
  const hasOpenssl = spawnSync('openssl', ['version']).status === 0;
  if (!hasOpenssl) console.warn('openssl is absent: the emulator runs without TLS, and so enforces no IAM policy.');
  const enforceIam = hasOpenssl && emulator === 'ministack';
  const { stack, stop } = await startTransientCloud({ endpoint, emulator, logFile, enforceIam });
  provide('stack', stack);
  return stop;
}
