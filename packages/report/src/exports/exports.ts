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
import { gridOfBand } from '../figures/map-layers';
import { statedPoint } from '../findings/stated-point';
import { textFile } from '../result-file';
import type { DescribedFile } from '../tables/result-tables';
import { formatMhz } from '../wording';
import { beamfitsOf } from './beamfits';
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

function patternFiles(
  inputs: StageInputs,
  calibration: Calibration,
  antenna: Antenna,
  receiver?: string,
): DescribedFile[] {
  const pattern = readColumns(PATTERN, inputs.pattern);
  return readRows(SOLUTION, inputs.solution).flatMap((band, i) => {
    const nodes = gridOfBand(pattern, band.band_mhz);
    if (nodes.fitted.length === 0) return [];
    const name = `exports/pattern${i > 0 ? `-${i + 1}` : ''}`;
    const referenceMhz = calibration.bands[i].reference_frequency_mhz;
    const images = {
      path: `${name}.fits`,
      content: patternImage(nodes, referenceMhz, calibration, receiver),
      description: `The fitted and the measured pattern at ${formatMhz(referenceMhz)}, as images`,
    };
    // A beam on the sky needs its direction too, which an extrapolated law would not give.
    const frequencyMhz = calibration.scan_law.k_str ? statedPoint(calibration).frequency_mhz : referenceMhz;
    const content = beamfitsOf(inputs, calibration, antenna, { band, frequencyMhz, receiver });
    const description = `The fitted pattern at ${formatMhz(frequencyMhz)}, for pyuvdata's UVBeam`;
    return content ? [images, { path: `${name}.beamfits`, content, description }] : images;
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
    ...patternFiles(inputs, calibration, antenna, receiver),
  ];
}
