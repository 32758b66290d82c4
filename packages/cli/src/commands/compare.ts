import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { DataError, explainFileError, InputError, parseJson, readTextFile } from '@driftbeam/core';
import { matchFiles, prepareFolder, readResultFile, type ResultFile, writeResultFolder } from '@driftbeam/pipeline';
import {
  checkComparedResult,
  type ComparedResult,
  compareResults,
  compareSeries,
  formatResultComparison,
  formatSeries,
  resultComparisonFiles,
  seriesFiles,
} from '@driftbeam/report';
import type { CommandModule } from 'yargs';
import { textFlag } from '../flags';
import { printable } from '../terminal';

const CALIBRATION = 'calibration.json';
/** What a comparison of any number of results writes. */
const OWN_FILE = /^comparison(-receiver-\d+)?\.(json|svg|png|csv|html)$/;
const MAX_MIB = 256;
/** The exit status of --check. */
const CHANGED = 4;

function readCalibration(path: string): string {
  const isFile = existsSync(path) && statSync(path).isFile();
  // A copy under another name is in no folder's manifest.
  if (isFile && basename(path) !== CALIBRATION) return readTextFile(path, MAX_MIB);
  return new TextDecoder().decode(readResultFile(isFile ? dirname(path) : path, CALIBRATION));
}

function load(path: string): ComparedResult {
  const remedy = `Name a result folder, or its ${CALIBRATION}.`;
  return checkComparedResult(parseJson(readCalibration(path), { file: path, remedy }), path);
}

/** Writing a result folder replaces all that driftbeam wrote there before, which must be an untouched comparison. */
function checkOut(out: string): void {
  const remedy = 'Choose another --out.';
  const names = readdirSync(out);
  const earlier = names.filter((name) => OWN_FILE.test(name));
  if (names.includes(CALIBRATION) || (earlier.length === 0 && names.includes('.driftbeam-files.json'))) {
    throw new InputError('this folder holds another result, which the comparison would replace', { file: out, remedy });
  }
  for (const path of earlier) {
    try {
      readResultFile(out, path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const file = error.fault.file ?? join(out, path);
      throw new InputError('this file is not as driftbeam wrote it, and would be lost', { file, remedy });
    }
  }
}

function write(out: string, files: readonly ResultFile[]): void {
  prepareFolder(out);
  try {
    checkOut(out);
  } catch (error) {
    throw explainFileError(error, 'read', out);
  }
  writeResultFolder(out, files);
}

/** A shell that was not asked to expand a glob leaves it to us. `results/*` also matches the folders of comparisons. */
function resultPaths(given: readonly string[], out: string): string[] {
  const paths = given.flatMap((path) => {
    if (existsSync(path) || !/[*?[{]/.test(path)) return path;
    const files = matchFiles(path.endsWith('.json') ? path : `${path}/${CALIBRATION}`, '.', {});
    return files.sort().map((file) => relative('.', basename(file) === CALIBRATION ? dirname(file) : file) || '.');
  });
  const isComparison = (path: string): boolean =>
    resolve(path) === resolve(out) || existsSync(join(path, 'comparison.json'));
  return paths.filter((path) => existsSync(join(path, CALIBRATION)) || !isComparison(path));
}

interface Outcome {
  comparison: { verdict: string; warnings: { message: string }[] };
  files: ResultFile[];
  text: string;
}

async function ofTwo([a, b]: ComparedResult[], out: string): Promise<Outcome> {
  const comparison = compareResults(a, b);
  const others = (comparison.receivers?.length ?? 0) > 1 ? ', with one for each further receiver beside it' : '';
  const text = `${formatResultComparison(comparison)}\nFigure: ${join(out, 'comparison.svg')} and .png${others}`;
  return { comparison, text, files: await resultComparisonFiles(comparison) };
}

async function ofMany(results: ComparedResult[], out: string): Promise<Outcome> {
  const comparison = compareSeries(results);
  const text = `${formatSeries(comparison)}\n\nPage: ${join(out, 'comparison.html')}\nTable: ${join(out, 'comparison.csv')}`;
  return { comparison, text, files: await seriesFiles(comparison) };
}

interface CompareFlags {
  results: string[];
  out: string;
  check?: boolean;
  json?: boolean;
}

export const compareCommand: CommandModule<object, CompareFlags> = {
  command: 'compare <results..>',
  describe: 'Say what changed between two results, or follow many over time',
  builder: (yargs) =>
    yargs
      .positional('results', {
        type: 'string',
        array: true,
        demandOption: true,
        default: undefined,
        describe: `Result folders, their ${CALIBRATION}, or globs. Of two, changes are the second less the first`,
      })
      .options({
        out: {
          ...textFlag('out', 'Folder for the figure or page, and comparison.json'),
          default: 'results/comparison',
        },
        check: {
          type: 'boolean',
          describe: `Exit with ${CHANGED} if a figure changed, and with 3 if that cannot be told`,
        },
        json: { type: 'boolean', describe: 'Print the comparison as JSON' },
      })
      .example('$0 compare results/march results/june', 'What changed since March')
      .example('$0 compare nights/* --check', 'Look for a step or a trend, as an alarm'),
  async handler({ results, out, check, json }) {
    const loaded = resultPaths(results, out).map(load);
    if (loaded.length < 2) {
      throw new InputError(`a comparison takes two results or more, and was given ${loaded.length}`, {
        remedy: 'Name another result folder.',
      });
    }
    const { comparison, files, text } = await (loaded.length === 2 ? ofTwo : ofMany)(loaded, out);
    write(out, files);
    for (const { message } of comparison.warnings) process.stderr.write(`warning: ${printable(message)}\n`);
    process.stdout.write(`${json ? JSON.stringify(comparison, null, 2) : printable(text)}\n`);
    if (check && comparison.verdict === 'changed') process.exitCode = CHANGED;
    // An alarm that cannot ring must not pass for a quiet one.
    if (check && comparison.verdict === 'cannot tell') {
      throw new DataError('--check cannot tell whether these results differ', { remedy: 'The comparison says why.' });
    }
  },
};
