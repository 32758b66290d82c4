import { lstatSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Antenna, explainFileError, InputError, loadAntenna, packagePath, writeNewFile } from '@driftbeam/core';
import { prepareSimulation, simulateStage, writeSimulation } from '@driftbeam/simulator';
import type { CommandModule } from 'yargs';
import { textFlag } from '../flags';
import { printable } from '../terminal';

/** What is simulated for each kind. It takes two sources to show a scanned antenna's turn. */
const SOURCES: Record<Antenna['kind'], string[]> = { pointed: ['cyg-a'], 'frequency-scanned': ['cyg-a', 'tau-a'] };
const SCHEMAS = ['antenna', 'pipeline', 'source'].map((name) => join('schemas', `${name}.schema.json`));
/** The folder that the starter pipeline's glob names. */
const RECORDINGS = 'simulated';

const starter = (name: string): string => packagePath('presets', 'starter', `${name}.yaml`);

/** The schemas are copied, so that the folder keeps its completion offline and on another machine. */
function starterFiles(kind: string): Map<string, string> {
  const text = (name: string): string => readFileSync(starter(name), 'utf8').replace('$schema=../../', '$schema=./');
  return new Map([
    ['antenna.yaml', text(kind)],
    ['pipeline.yaml', text('pipeline')],
    ...SCHEMAS.map((path) => [path, readFileSync(packagePath(path), 'utf8')] as const),
  ]);
}

/** Writes nothing unless every name is free, and takes all back if it cannot finish, so that it can be run again. */
function writeNew(folder: string, files: Map<string, string>, writeRecordings: (folder: string) => void): void {
  const written: string[] = [];
  try {
    const paths = [...files.keys(), RECORDINGS].map((name) => join(folder, name));
    const taken = paths.find((path) => lstatSync(path, { throwIfNoEntry: false }));
    if (taken) {
      const remedy = 'Name a new folder, as in: driftbeam init my-antenna';
      throw new InputError('this exists already, and init replaces nothing', { file: taken, remedy });
    }
    for (const name of files.keys()) mkdirSync(dirname(join(folder, name)), { recursive: true });
    for (const [name, content] of files) {
      writeNewFile(join(folder, name), content);
      written.push(name);
    }
    mkdirSync(join(folder, RECORDINGS));
    written.push(RECORDINGS);
    writeRecordings(join(folder, RECORDINGS));
  } catch (error) {
    for (const name of written) rmSync(join(folder, name), { recursive: true, force: true });
    throw explainFileError(error, 'write', folder);
  }
}

/** A path as one word of a command that the user will paste. */
function shellWord(path: string): string {
  const word = path.startsWith('-') ? `./${path}` : path;
  if (/^[\p{L}\p{N}_./:-]+$/u.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

function init({ dir, kind }: { dir: string; kind: string }): void {
  const antenna = loadAntenna({ value: starter(kind), locate: () => ({}) }, dir);
  const simulation = prepareSimulation(antenna, simulateStage.options.parse({ sources: SOURCES[antenna.kind] }));
  writeNew(dir, starterFiles(kind), (folder) => writeSimulation(simulation, folder));
  const lines = [
    `Wrote into ${dir === '.' ? 'this folder' : dir}:`,
    `  antenna.yaml    an invented ${kind} antenna`,
    '  pipeline.yaml   the steps from recordings to report',
    `  ${RECORDINGS}/      simulated recordings of it, with the true beam in truth.json`,
    '  schemas/        completion and checks for your editor',
    '',
    'Try it as it stands:',
    ...(dir === '.' ? [] : [`  cd ${shellWord(dir)}`]),
    '  driftbeam run pipeline.yaml',
    '',
    'Then describe your antenna in antenna.yaml, point "files" in pipeline.yaml at your recordings, and:',
    '  driftbeam status pipeline.yaml',
    '  driftbeam run pipeline.yaml',
  ];
  process.stdout.write(`${printable(lines.join('\n'))}\n`);
}

export const initCommand: CommandModule<object, { dir: string; kind: string }> = {
  command: 'init [dir]',
  describe: 'Start an antenna file and a pipeline for your own antenna',
  builder: (yargs) =>
    yargs
      .positional('dir', { type: 'string', default: '.', describe: 'The folder to write into. No file is replaced' })
      .options({
        kind: {
          ...textFlag('kind', 'A dish or other fixed beam, or a beam that frequency steers'),
          choices: Object.keys(SOURCES),
          default: 'pointed',
        },
      })
      .example('$0 init my-dish', 'A dish, with simulated recordings to try it on')
      .example('$0 init my-array --kind frequency-scanned', 'The same for a frequency-scanned antenna'),
  handler: init,
};
