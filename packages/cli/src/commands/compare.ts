import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { explainFileError, InputError, parseJson, readTextFile } from '@driftbeam/core';
import { prepareFolder, readResultFile, type ResultFile, writeResultFolder } from '@driftbeam/pipeline';
import {
  checkComparedResult,
  type ComparedResult,
  compareResults,
  formatResultComparison,
  resultComparisonFiles,
} from '@driftbeam/report';
import type { CommandModule } from 'yargs';
import { textFlag } from '../flags';
import { printable } from '../terminal';

const CALIBRATION = 'calibration.json';
const MAX_MIB = 256;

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
function checkOut(out: string, files: readonly ResultFile[]): void {
  const remedy = 'Choose another --out.';
  const names = readdirSync(out);
  const earlier = files.filter(({ path }) => names.includes(path));
  if (names.includes(CALIBRATION) || (earlier.length === 0 && names.includes('.driftbeam-files.json'))) {
    throw new InputError('this folder holds another result, which the comparison would replace', { file: out, remedy });
  }
  for (const { path } of earlier) {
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
    checkOut(out, files);
  } catch (error) {
    throw explainFileError(error, 'read', out);
  }
  writeResultFolder(out, files);
}

export const compareCommand: CommandModule<object, { a: string; b: string; out: string; json?: boolean }> = {
  command: 'compare <a> <b>',
  describe: 'Say what changed between two results, in sigmas, with a figure',
  builder: (yargs) =>
    yargs
      .positional('a', { type: 'string', demandOption: true, describe: `A result folder, or its ${CALIBRATION}` })
      .positional('b', { type: 'string', demandOption: true, describe: 'Another. Changes are given as B less A' })
      .options({
        out: { ...textFlag('out', 'Folder for the figure and comparison.json'), default: 'results/comparison' },
        json: { type: 'boolean', describe: 'Print the comparison as JSON' },
      })
      .example('$0 compare results/march results/june', 'What changed since March'),
  async handler({ a, b, out, json }) {
    const comparison = compareResults(load(a), load(b));
    write(out, await resultComparisonFiles(comparison));
    for (const { message } of comparison.warnings) process.stderr.write(`warning: ${printable(message)}\n`);
    const others = (comparison.receivers?.length ?? 0) > 1 ? ', with one for each further receiver beside it' : '';
    const text = `${formatResultComparison(comparison)}\nFigure: ${join(out, 'comparison.svg')} and .png${others}`;
    process.stdout.write(`${json ? JSON.stringify(comparison, null, 2) : printable(text)}\n`);
  },
};
