// The fitted pattern as a power beam that pyuvdata's UVBeam reads.
import { BeamView, byKind, modelOf, shapeOfRows } from '@driftbeam/beam-model';
import {
  type Antenna,
  AXES,
  type Axes,
  type Band,
  pointedAxes,
  readRows,
  scannedAxes,
  SHAPE,
  type StageInputs,
} from '@driftbeam/core';
import type { Calibration } from '../calibration/types';
import { type Card, linearAxisCards, toFits } from './fits';
import { horizonGrid } from './horizon-grid';
import { horizonPattern } from './horizon-pattern';

/** AIPS's code for Stokes I, which pyuvdata takes for a power of no stated polarisation. */
const STOKES_I = 1;
/** An antenna that moves is tipped up to the zenith from the south, so that its scan angle runs south. */
const TIPPED_UP = { azimuth_deg: 180, elevation_deg: 90 };

/** The antenna's axes as local vectors, and pyuvdata's name for its mount. */
const placeOf = (antenna: Antenna, band: Band): { axes: Axes; mount: string } =>
  byKind(
    {
      'frequency-scanned': ({ tilt_deg }) => ({ axes: scannedAxes(band.turn_deg, tilt_deg), mount: 'fixed' }),
      pointed({ pointing, mount, site }) {
        const { azimuth_deg, elevation_deg } = pointing ?? TIPPED_UP;
        return {
          axes: pointedAxes(azimuth_deg, elevation_deg, mount, site.latitude_deg),
          mount: pointing ? 'fixed' : mount,
        };
      },
    },
    antenna,
  );

/** Undefined unless the beam was measured along both axes, and a grid can follow it. */
export function beamfitsOf(
  inputs: StageInputs,
  calibration: Calibration,
  antenna: Antenna,
  { band, frequencyMhz, receiver }: { band: Band; frequencyMhz: number; receiver?: string },
): Uint8Array | undefined {
  const shape = shapeOfRows(band.band_mhz, readRows(SHAPE, inputs.shape));
  if (AXES.some((axis) => shape.cut(axis).form === 'unmeasured')) return undefined;
  const view = new BeamView(modelOf(antenna), band, calibration.scan_law.k_str ?? [], frequencyMhz);
  const { axes, mount } = placeOf(antenna, band);
  const grid = horizonGrid(view, shape, axes);
  if (!grid) return undefined;
  const { azimuth, zenithAngle } = grid;
  const cards: Card[] = [
    ['BTYPE', 'Power', 'Linear; 0 where no data lie'],
    ['NORMSTD', 'peak'],
    ['COORDSYS', 'az_za'],
    ['TELESCOP', antenna.name],
    ['FEED', receiver ?? 'default'],
    ['FEEDVER', '1'],
    ['MODEL', `driftbeam, ${calibration.method} method${calibration.simulated ? ', simulated input' : ''}`],
    ['MODELVER', String(calibration.format)],
    ['MNTSTA', mount],
    // pyuvdata wants a feed, and warns as it assumes one. These are its defaults.
    ['FEEDLIST', '[x]', 'Nominal: the polarisation is not measured'],
    ['FEEDANG', `[${Math.PI / 2}]`],
    ...linearAxisCards(1, ['AZIMUTH', 'From east towards north'], 'deg', azimuth.startDeg, azimuth.stepDeg),
    ...linearAxisCards(
      2,
      ['ZENANGLE', mount === 'fixed' ? 'Apparent' : 'From the boresight'],
      'deg',
      zenithAngle.startDeg,
      zenithAngle.stepDeg,
    ),
    ...linearAxisCards(3, ['FREQ'], 'Hz', frequencyMhz * 1e6, 1),
    ...linearAxisCards(4, ['STOKES'], '', STOKES_I, 1),
  ];
  return toFits([
    { lengths: [azimuth.count, zenithAngle.count, 1, 1], pixels: horizonPattern(view, shape, axes, grid), cards },
  ]);
}
