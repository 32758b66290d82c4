import {
  CUTS,
  FIGURES,
  LAW,
  LEVELS,
  PASS_FITS,
  PASSES,
  PATTERN,
  SECTIONS,
  type StageInputs,
  STRETCHES,
  TRANSITS,
  WIDTHS,
  withReceiver,
} from '@driftbeam/core';
import type { Calibration } from '../calibration/types';
import type { ResultFile } from '../result-file';
import { toParquet } from './parquet';

/** Result files are held in memory, and a sample takes some 80 bytes of sections.parquet. */
const MAX_SECTION_SAMPLES = 2_000_000;

export type DescribedFile = ResultFile & { description: string };

export interface ResultTables {
  files: DescribedFile[];
  /** Says what was left out, if anything. */
  remark: string;
}

export async function resultTables(inputs: StageInputs, calibration: Calibration): Promise<ResultTables> {
  const passes = (calibration.receivers ?? [calibration]).flatMap((own) => own.passes);
  const tooLong = passes.reduce((sum, pass) => sum + (pass.samples_used ?? 0), 0) > MAX_SECTION_SAMPLES;
  const files: ResultTables['files'] = [];
  for (const spec of [
    FIGURES,
    LAW,
    WIDTHS,
    TRANSITS,
    PASSES,
    PASS_FITS,
    LEVELS,
    PATTERN,
    CUTS,
    STRETCHES,
    ...(tooLong ? [] : [SECTIONS]),
  ]) {
    const tables = inputs[spec.name] ?? [];
    if (tables.every((table) => table.numRows === 0)) continue;
    const content = await toParquet(withReceiver(spec), tables);
    files.push({ path: `tables/${spec.name}.parquet`, content, description: spec.description });
  }
  if (!tooLong) return { files, remark: '' };
  const limit = MAX_SECTION_SAMPLES.toLocaleString('en-US');
  return { files, remark: `The sections table is not written, as it has more than ${limit} samples.` };
}
