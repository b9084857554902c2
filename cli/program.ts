import { Command, Option } from 'commander';
import { OUTPUT_FORMATS } from '../core/formats/format-names.ts';
import { KINDS } from '../core/generate/options.ts';
import manifest from '../package.json' with { type: 'json' };
import { printable } from '../report/words.ts';
import { addCloudCommands } from './cloud/commands.ts';
import { addSolveFlags, addStructureFlags, type Flags, TABLES_HELP } from './flags.ts';
import { addReadFlags } from './read-flags.ts';

const FILE = 'the instance: a file in any supported format, packed or not, a folder, a job, or - for standard input';
const OUT_FILE = 'the file to write (default: standard output)';
const EXIT_STATUS = `
Exit status:
  0 done; 1 verify found the result wrong; 2 bad input or usage;
  3 no cover exists; 4 the machine or the program failed;
  5 no choice that keeps the rules was found in time`;

const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  snc-cover ${line}`).join('\n')}`;

/** The action of a command whose first argument may be a job. Only the command that runs loads its code. */
function action<Rest extends string[]>(load: () => Promise<(...given: [string, ...Rest, Flags]) => Promise<void>>) {
  return async function (this: Command): Promise<void> {
    const [{ unfoldJob }, run] = await Promise.all([import('./job.ts'), load()]);
    const [file, ...rest] = this.args as [string, ...Rest];
    const [input, flags] = await unfoldJob(file, this.opts());
    await run(input, ...rest, flags);
  };
}

function addSolve(program: Command): void {
  const command = program
    .command('solve')
    .description('find a light cover, and prove how close to optimal it is')
    .argument('<file>', FILE)
    .option('-o, --out <dir>', 'write the cover, its certificate and a report to this folder')
    .option('--json', 'print result.json, not the ids')
    .option('--ids', 'with --json, add the ids as the field cover')
    .option('--tables <formats>', TABLES_HELP)
    .addOption(new Option('--complement', 'print the ids of the sets that are not chosen').conflicts('json'))
    .option('--stats', 'show the calls, work and gains of each heuristic and reduction')
    .option('-q, --quiet', 'no progress and no summary');
  addSolveFlags(command)
    .option('--start <dir|file>', 'begin from an earlier result, or from a list of ids')
    .option('--threads <n>', 'the most threads to use (default: one a core)');
  addReadFlags(command)
    .addHelpText('after', '\nThe ids go to standard output, one a line. Ctrl-C ends with the best cover so far.')
    .addHelpText(
      'after',
      examples(
        'solve sites.csv --out result',
        'solve coverage.info --weights durations.csv > tests.txt',
        'solve coverage.info --cover 95% --start last-week',
        'solve roads.gr.gz --problem dominating-set --time-limit 60',
      ),
    )
    .action(action(async () => (await import('./commands/solve.ts')).solve));
}

function addCurve(program: Command): void {
  const command = program
    .command('curve')
    .description('show, as CSV, the most value that each budget covers, with its proven bound')
    .argument('<file>', FILE)
    .option('--points <n>', 'the most budgets to try, up to --budget or else to covering all (default: 20)')
    .option('-o, --out <dir>', 'write curve.csv and report.html to this folder')
    .option('--json', 'print the points as JSON, with the ids that each chooses')
    .option('-q, --quiet', 'no progress')
    .optionsGroup('Solving:')
    .option('--time-limit <seconds>', 'keep improving until this long after the start')
    .option('--gap <fraction>', 'be content with a point that is proven this close to the most (default: 0)')
    .option('--seed <n>', 'the seed of every random choice (default: 1)')
    .option('--threads <n>', 'the most threads to use (default: one a core)');
  addReadFlags(command)
    .addHelpText(
      'after',
      examples('curve sites.csv > curve.csv', 'curve coverage.info --weights durations.csv --budget 60'),
    )
    .action(action(async () => (await import('./commands/curve.ts')).curve));
}

function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description("recompute a result's coverage, weight and bound from the input")
    .argument('<file>', FILE)
    .argument('<dir>', 'the folder that solve --out wrote')
    .option('--json', 'print the verdict as JSON')
    .option('--ignore-recorded', 'do not read with the flags that result.json records')
    .option('-q, --quiet', 'say only what is wrong');
  addReadFlags(command)
    .addHelpText('after', examples('verify sites.csv result'))
    .action(action(async () => (await import('./commands/verify.ts')).verify));
}

function addExportProof(program: Command): void {
  const command = program
    .command('export-proof')
    .description("write a result's model and proof for the checker VeriPB")
    .argument('<file>', FILE)
    .argument('<dir>', 'the folder that solve --out wrote')
    .requiredOption('-o, --out <path>', 'write PATH.opb and PATH.pbp')
    .option('--ignore-recorded', 'do not read with the flags that result.json records')
    .option('-q, --quiet', 'say only what is wrong');
  addReadFlags(command)
    .addHelpText('after', examples('export-proof sites.csv result --out sites && veripb sites.opb sites.pbp'))
    .action(action(async () => (await import('./commands/export-proof.ts')).exportProof));
}

function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('show how a file is understood: its size, columns, first sets, notes, τ and layers')
    .argument('<file>', FILE)
    .option('--json', 'print them as JSON')
    .option('-q, --quiet', 'no progress');
  addReadFlags(addStructureFlags(command), { printsSchema: true })
    .addHelpText('after', examples('inspect sites.csv', 'inspect sites.csv --schema > schema.json'))
    .action(action(async () => (await import('./commands/inspect.ts')).inspect));
}

function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('write an instance in another format, or for a MIP solver')
    .argument('<file>', FILE)
    .requiredOption('--to <format>', OUTPUT_FORMATS.join(', '))
    .option('-o, --out <file>', OUT_FILE)
    .option('--drop-ids', 'number the sets and elements from 1, for a format that cannot spell their ids')
    .option('-q, --quiet', 'no progress');
  addReadFlags(command)
    .addHelpText('after', examples('convert sites.csv --to lp', 'convert huge.json --to binary --out huge.snc'))
    .action(action(async () => (await import('./commands/convert.ts')).convert));
}

function addGenerate(program: Command): void {
  program
    .command('generate')
    .description('write a random instance as JSON, the same for the same seed')
    .argument('<kind>', KINDS.join(', '))
    .option('--size <n>', 'the number of elements (default: 1000)')
    .option('--span <n>', 'about how many elements a set holds (default: 8)')
    .option('--seed <n>', 'the seed (default: 1)')
    .option('--plain', 'a shuffled set system that names no family')
    .option('-o, --out <file>', OUT_FILE)
    .addHelpText('after', examples('generate tree-cover --size 100000 | snc-cover solve - --json'))
    .action(async (kind, flags) => (await import('./commands/generate.ts')).generate(kind, flags));
}

/** The commands, their flags and their help. */
export function program(): Command {
  const root = new Command('snc-cover')
    .description('Weighted set cover, with a certificate of how close to optimal the cover is.')
    .version(manifest.version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.split('\n').map(printable).join('\n')) })
    .showHelpAfterError('(--help lists the commands and flags)')
    .addHelpText('after', examples('solve sites.csv --out result', 'verify sites.csv result', 'solve --help'))
    .addHelpText('after', EXIT_STATUS);
  const commands = [addSolve, addCurve, addVerify, addExportProof, addInspect, addConvert, addGenerate];
  for (const add of [...commands, addCloudCommands]) add(root);
  return root;
}
