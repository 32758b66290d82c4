// The files that carry a result into other software.
import { modelOf } from '@driftbeam/beam-model';
import {
  type Antenna,
  constantLabel,
  csvLines,
  LAW,
  makeTable,
  PASS_FITS,
  PATTERN,
  readColumns,
  readRows,
  SOLUTION,
  type StageInputs,
  tableOfRows,
  type TableSpec,
  withReceiver,
  WIDTHS,
} from '@driftbeam/core';
import type { Table } from 'apache-arrow';
import type { Calibration } from '../calibration/types';
import { textFile } from '../result-file';
import type { DescribedFile } from '../tables/result-tables';
import { formatMhz } from '../wording';
import { calibratedAntenna } from './calibrated-antenna';
import { INVERSE_LAW, inverseLaw } from './inverse-law';
import { patternImage } from './pattern-image';

function csvFile(
  name: string,
  spec: TableSpec,
  tables: readonly Table[],
  receiver?: string,
  description = spec.description,
): DescribedFile {
  const labelled: TableSpec = withReceiver(spec);
  const own = tables.map((table) =>
    receiver === undefined
      ? table
      : makeTable(labelled, { ...readColumns(spec, table), receiver: constantLabel(receiver, table.numRows) }),
  );
  return { ...textFile(`exports/${name}.csv`, [...csvLines(labelled, own)].join('')), description };
}

function lawFiles(
  inputs: StageInputs,
  { scan_law: { k_str } }: Calibration,
  antenna: Antenna,
  receiver?: string,
): DescribedFile[] {
  const { law } = modelOf(antenna);
  if (!law || !k_str) return [];
  const inverse = inverseLaw(readRows(LAW, inputs.law), law, k_str);
  return [
    csvFile('scan-law', LAW, inputs.law, receiver, 'The scan angle at each frequency, for the forward feed'),
    ...(inputs.widths?.length ? [csvFile('scan-width', WIDTHS, inputs.widths, receiver)] : []),
    csvFile('scan-law-inverse', INVERSE_LAW, [tableOfRows(INVERSE_LAW, inverse)], receiver),
  ];
}

function patternImages(inputs: StageInputs, calibration: Calibration, receiver?: string): DescribedFile[] {
  const pattern = readRows(PATTERN, inputs.pattern);
  return readRows(SOLUTION, inputs.solution).flatMap(({ band_mhz }, i) => {
    const nodes = pattern.filter((node) => node.band_mhz === band_mhz);
    if (nodes.length === 0) return [];
    const frequencyMhz = calibration.bands[i].reference_frequency_mhz;
    return {
      path: `exports/pattern${i > 0 ? `-${i + 1}` : ''}.fits`,
      content: patternImage(nodes, frequencyMhz, calibration, receiver),
      description: `The fitted and the measured pattern at ${formatMhz(frequencyMhz)}, as images`,
    };
  });
}

export function exportFiles(
  inputs: StageInputs,
  calibration: Calibration,
  antenna: Antenna,
  receiver?: string,
): DescribedFile[] {
  return [
    {
      ...textFile('calibrated-antenna.yaml', calibratedAntenna(antenna, calibration, receiver)),
      description: 'The antenna with its measured values, for --antenna in the next run',
    },
    ...lawFiles(inputs, calibration, antenna, receiver),
    csvFile('passes', PASS_FITS, inputs.pass_fits, receiver),
    csvFile('pattern', PATTERN, inputs.pattern, receiver),
    ...patternImages(inputs, calibration, receiver),
  ];
}
