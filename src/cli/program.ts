// The command's arguments and exit codes.
import { Command, CommanderError } from 'commander';
import { description, version } from '../../package.json';
import { InputError, Nabla4Error } from '../core/errors';

import { problemKinds, starterFile } from '../study/kinds/registry';
import { printable } from '../study/summary';
import { solveCommand } from './solve';
import { sweepCommand, workerCommand } from './sweep';
import type { Terminal } from './terminal';

const exitCodes = { solved: 0, notSolved: 1, badInput: 2 };

const closingHelp = `
Example:
  nabla4 init plate > plate.json
  nabla4 solve plate.json --svg plate.svg

Exit codes: 0 solved, 1 not solved, 2 bad input.`;

function buildProgram(terminal: Terminal): Command {
  const program = new Command('nabla4')
    .description(description)
    .version(version, '-v, --version', 'print the version')
    .addHelpText('afterAll', closingHelp)
    .configureOutput({ writeOut: terminal.out, writeErr: terminal.error })
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  program
    .command('solve')
    .description('solve a problem file and print a summary')
    .argument('<file>', 'a JSON problem file, or - for standard input')
    .option('--json', 'print the result as JSON in place of the summary')
    .option('--svg <file>', 'draw a field, with the supports and loads')
    .option('--vtk <file>', 'write every field for ParaView, as .vtk or .vtu')
    .option('--csv <file>', 'write the fields as a table')
    .option('--report <file>', 'write a calculation sheet, as one HTML page')
    .option('--field <name>', 'the field for --svg and --csv, such as momentXx; "none" draws no field')
    .option('--mesh', "draw the solver's cells in --svg")
    .option('--section <x,y,x,y>', 'draw the field along this line in --svg')
    .option('--chart <name>', 'a chart for --svg and --csv in place of fields, such as wallVorticity')
    .option('--slice <axis=place>', 'the plane on which --svg draws a result in space, such as z=0.5')
    .option('--case <name>', 'the load case or combination for --svg, --vtk and --csv')
    .action((file, flags) => solveCommand(file, flags, terminal));
  program
    .command('sweep')
    .description('solve every case of a study; the same command resumes it')
    .argument('<study>', 'a JSON file with a "base" problem, and what to "vary" or a table of "cases"')
    .requiredOption('--out <file>', 'the results, as JSON Lines')
    .option('--csv <file>', 'also write them as a table')
    .option('--workers <count>', 'threads on this machine; default: one for each core, or one with --redis')
    .option('--redis <url>', 'share the cases with other machines, through redis://host:6379')
    .action((study, flags) => sweepCommand(study, flags, terminal));
  program
    .command('worker')
    .description('solve the cases of sweeps on a Redis, until stopped')
    .requiredOption('--redis <url>', 'such as redis://host:6379')
    .option('--workers <count>', 'threads; default: one for each core')
    .action((flags) => workerCommand(flags, terminal));
  program
    .command('init')
    .description('print a working problem file to start from')
    .argument('[kind]', problemKinds().join(', '), 'plate')
    .action((kind) => terminal.out(starterFile(kind)));
  program
    .command('version')
    .description('print the version')
    .action(() => terminal.out(`${version}\n`));
  return program;
}

/** Runs the command and gives its exit code. Only a fault in nabla4 itself is thrown. */
export async function runCommand(args: string[], terminal: Terminal): Promise<number> {
  try {
    await buildProgram(terminal).parseAsync(args, { from: 'user' });
    return exitCodes.solved;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? exitCodes.solved : exitCodes.badInput;
    if (!(error instanceof Nabla4Error)) throw error;
    terminal.error(`error: ${printable(error.message)}\n`);
    return error instanceof InputError ? exitCodes.badInput : exitCodes.notSolved;
  }
}
