// The files that carry a result into other software.
import { modelOf } from '@driftbeam/beam-model';
import {
  type Antenna,
  csvLines,
  LAW,
  PASS_FITS,
  PATTERN,
  readRows,
  SOLUTION,
  type StageInputs,
  tableOfRows,
  type Tables,
  type TableSpec,
} from '@driftbeam/core';
import type { Calibration } from '../calibration/types';
import { textFile } from '../result-file';
import type { DescribedFile } from '../tables/result-tables';
import { formatMhz } from '../wording';
import { calibratedAntenna } from './calibrated-antenna';
import { INVERSE_LAW, inverseLaw } from './inverse-law';
import { patternImage } from './pattern-image';

const csvFile = (name: string, spec: TableSpec, tables: Tables, description = spec.description): DescribedFile => ({
  ...textFile(`exports/${name}.csv`, [...csvLines(spec, tables)].join('')),
  description,
});

function lawFiles(inputs: StageInputs, { scan_law: { k_str } }: Calibration, antenna: Antenna): DescribedFile[] {
  const { law } = modelOf(antenna);
  if (!law || !k_str) return [];
  const inverse = inverseLaw(readRows(LAW, inputs.law), law, k_str);
  return [
    csvFile('scan-law', LAW, inputs.law, 'The scan angle at each frequency, for the forward feed'),
    csvFile('scan-law-inverse', INVERSE_LAW, tableOfRows(INVERSE_LAW, inverse)),
  ];
}

function patternImages(inputs: StageInputs, calibration: Calibration): DescribedFile[] {
  const pattern = readRows(PATTERN, inputs.pattern);
  return readRows(SOLUTION, inputs.solution).flatMap(({ band_mhz }, i) => {
    const nodes = pattern.filter((node) => node.band_mhz === band_mhz);
    if (nodes.length === 0) return [];
    const frequencyMhz = calibration.bands[i].reference_frequency_mhz;
    return {
      path: `exports/pattern${i > 0 ? `-${i + 1}` : ''}.fits`,
      content: patternImage(nodes, frequencyMhz, calibration),
      description: `The fitted and the measured pattern at ${formatMhz(frequencyMhz)}, as images`,
    };
  });
}

export function exportFiles(inputs: StageInputs, calibration: Calibration, antenna: Antenna): DescribedFile[] {
  return [
    {
      ...textFile('calibrated-antenna.yaml', calibratedAntenna(antenna, calibration)),
      description: 'The antenna with its measured values, for --antenna in the next run',
    },
    ...lawFiles(inputs, calibration, antenna),
    csvFile('passes', PASS_FITS, inputs.pass_fits),
    csvFile('pattern', PATTERN, inputs.pattern),
    ...patternImages(inputs, calibration),
  ];
}
