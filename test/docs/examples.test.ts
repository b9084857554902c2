import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { program } from '../../cli/program.ts';
import { cliFile, root, scratchFolder } from '../support/cli.ts';

const read = (page) => readFileSync(join(root, page), 'utf8');

const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1]);

/** A folder with the examples in it and the package installed. */
function userFolder() {
  const folder = scratchFolder();
  symlinkSync(join(root, 'examples'), join(folder, 'examples'));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/snc-cover'));
  return folder;
}

/** Drops what depends on the machine's speed: progress lines, and the time in a summary. */
const timeless = (text) => text.replace(/^[\d.]+ s: .*\n/gm, '').replace(/; [\d.]+ s$/gm, '');

const SHELL_PRELUDE = `exec 2>&1
snc-cover() { "${process.execPath}" "${cliFile}" "$@"; }
npm() { command npm --prefix "${root}" "$@"; }`;

test.each(['README.md', 'docs/command-line.md', 'docs/models.md', 'docs/rules-guide.md'])(
  'the commands in %s print what it shows',
  (page) => {
    const lines = blocksOf(page, 'console')
      .join('')
      .split(/(?<=\n)/);
    const commands = lines.filter((line) => line.startsWith('$ ')).map((line) => line.slice(2));
    const shown = lines.filter((line) => !line.startsWith('$ ')).join('');
    const { stdout } = spawnSync('bash', ['-c', `${SHELL_PRELUDE}\n${commands.join('')}`], {
      cwd: userFolder(),
      encoding: 'utf8',
    });
    expect(commands.length).toBeGreaterThan(0);
    expect(timeless(stdout)).toBe(timeless(shown));
  },
);

describe.each(['README.md', 'docs/library.md'])('the code in %s', (page) => {
  test.each(blocksOf(page, 'js').map((code, i) => [i + 1, code]))(
    'block %i prints what its comments say',
    (_, code) => {
      const cwd = userFolder();
      const file = code.includes('require(') ? 'example.cjs' : 'example.mjs';
      writeFileSync(join(cwd, file), code);
      const stdout = [...code.matchAll(/console\.log\(.*\); \/\/ (.*\n)/g)].map((match) => match[1]).join('');
      const env = { ...process.env, FORCE_COLOR: undefined };
      expect(spawnSync(process.execPath, [file], { cwd, env, encoding: 'utf8' })).toMatchObject({
        status: 0,
        stdout,
        stderr: '',
      });
    },
  );
});

test("the command line's page has every flag", () => {
  const local = program().commands.filter((command) => command.name() !== 'cloud');
  const flags = local.flatMap((command) => command.options.map((option) => option.long));
  expect(flags.filter((flag) => !read('docs/command-line.md').includes(`\`${flag}`))).toEqual([]);
});

test('every link in the manual leads to a file', () => {
  const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
  const targets = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...read(page).matchAll(/(?:\]\(|src=")([\w./-]+)[#)"]/g)].map((link) => join(dirname(page), link[1])),
    );
  expect(targets.filter((target) => !existsSync(join(root, target)))).toEqual([]);
});
