// Compiles core/rounds/assembly/ into core/rounds/kernels.generated.ts, which is committed, so that no other build
// needs the compiler. With --check it only fails if that file is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const folder = fileURLToPath(new URL('../core/rounds/', import.meta.url));
const target = `${folder}kernels.generated.ts`;
const FLAGS = [
  '-O3',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--noAssert',
  '--use',
  'abort=',
  '--initialMemory',
  '1',
  '--disableWarning',
  '112',
];

let binary;
const { error } = await asc.main(['assembly/index.ts', '--baseDir', folder, '--outFile', 'kernels.wasm', ...FLAGS], {
  stderr: process.stderr,
  writeFile: (_, bytes) => {
    binary = bytes;
  },
});
if (error) throw error;

const text = `// Made from ./assembly/ by \`npm run build:kernels\`. Do not edit.
export const KERNELS_BASE64 =
  '${Buffer.from(binary).toString('base64')}';
`;
if (!process.argv.includes('--check')) writeFileSync(target, text);
else if (readFileSync(target, 'utf8') !== text) throw new Error(`${target} is out of date: run npm run build:kernels`);
