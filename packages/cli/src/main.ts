import { InputError } from '@driftbeam/core';
import yargs from 'yargs';
import { cacheCommand } from './commands/cache';
import { calibrateCommand } from './commands/calibrate';
import { compareCommand } from './commands/compare';
import { initCommand } from './commands/init';
import { planCommand } from './commands/plan';
import { responseCommand } from './commands/response';
import { runCommand } from './commands/run';
import { showCommand } from './commands/show';
import { simulateCommand } from './commands/simulate';
import { stageCommand } from './commands/stage';
import { statusCommand } from './commands/status';
import { describeFailure } from './failure';
import { guardStandardStreams } from './standard-streams';
import { printable } from './terminal';
import { VERSION } from './version';

interface YargsInternals {
  getInternalMethods(): { getUsageInstance(): { cacheHelpMessage(): void } };
}

async function main(): Promise<void> {
  const parser = yargs(process.argv.slice(2))
    .scriptName('driftbeam')
    .usage("$0 <command>\n\nMeasures an antenna's beam, pointing and scan law from radio sources drifting through it.")
    .parserConfiguration({
      'greedy-arrays': false,
      'dot-notation': false,
      'camel-case-expansion': false,
      'parse-positional-numbers': false,
    })
    .command(planCommand)
    .command(calibrateCommand)
    .command(runCommand)
    .command(statusCommand)
    .command(stageCommand)
    .command(showCommand)
    .command(responseCommand)
    .command(compareCommand)
    .command(simulateCommand)
    .command(initCommand)
    .command(cacheCommand)
    .demandCommand(1, 'name a command, such as calibrate')
    .recommendCommands()
    .strict()
    .detectLocale(false)
    .version(VERSION)
    .alias('help', 'h')
    .wrap(Math.min(process.stdout.columns || 110, 110))
    .epilogue('Exit status: 0 success, 2 a fault in the input, 3 data that cannot support a result, 1 a bug.')
    .fail((message, error) => {
      throw message ? new InputError(message, { remedy: 'Add --help to see the options and examples.' }) : error;
    });
  // Once a command has started, yargs lays out its help in case it is asked for. It never is, and that takes 30 ms.
  (parser as unknown as YargsInternals).getInternalMethods().getUsageInstance().cacheHelpMessage = () => {};
  await parser.parseAsync();
}

function fail(error: unknown): void {
  const { text, exitCode } = describeFailure(error);
  process.stderr.write(`error: ${printable(text)}\n`);
  process.exitCode = exitCode;
}

guardStandardStreams();
// Node would print the line that threw, and in the bundle that is most of the program.
process.on('uncaughtException', (error) => {
  fail(error);
  process.exit();
});
main().catch(fail);
