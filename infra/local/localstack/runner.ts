// Stands in for Lambda's Node runtime, for snc_executor.py. Each line of input is an invocation. Each reply is a line
// on the descriptor that the argument names: R and the result, or E and the error, in JSON.
import { existsSync, writeFileSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

type Invocation = Readonly<Record<'invoke-id' | 'invoked-function-arn' | 'payload', string>>;

const { env } = process;
const replies = Number(process.argv[2]);

async function invoke(invocation: Invocation): Promise<unknown> {
  // The handler is named as FILE.EXPORT.
  const { dir, name, ext } = parse(env._HANDLER ?? '');
  const file = ['.mjs', '.js', '.cjs'].map((ending) => resolve(dir, name + ending)).find(existsSync);
  if (!file) throw new Error(`no file holds the handler ${env._HANDLER}`);
  const deadline = Date.now() + 1000 * Number(env.AWS_LAMBDA_FUNCTION_TIMEOUT);
  const handler = (await import(pathToFileURL(file).href))[ext.slice(1)];
  return handler(JSON.parse(invocation.payload || '{}'), {
    awsRequestId: invocation['invoke-id'],
    invokedFunctionArn: invocation['invoked-function-arn'],
    functionName: env.AWS_LAMBDA_FUNCTION_NAME,
    memoryLimitInMB: env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE,
    getRemainingTimeInMillis: () => deadline - Date.now(),
  });
}

for await (const line of createInterface({ input: process.stdin })) {
  const reply = await invoke(JSON.parse(line)).then(
    (result) => `R${JSON.stringify(result ?? null)}`,
    (error?: Error) =>
      `E${JSON.stringify({ errorType: error?.name, errorMessage: error?.message, trace: error?.stack?.split('\n') })}`,
  );
  writeFileSync(replies, `${reply}\n`);
}
process.exit();
