import {
  type Antenna,
  ANGLES,
  type Axes,
  azelToLocal,
  type Columns,
  defineStage,
  InputError,
  localToAntenna,
  makeTable,
  pointedAxes,
  type PointedGeometry,
  readColumns,
  scannedAxes,
  type ScannedGeometry,
  TRACKS,
} from '@driftbeam/core';
import { z } from 'zod';

type Mounting =
  | Pick<ScannedGeometry, 'kind' | 'turn_deg' | 'tilt_deg'>
  | Pick<PointedGeometry, 'kind' | 'site' | 'mount' | 'pointing'>;

function mountingOf(antenna: Antenna): Mounting {
  return antenna.kind === 'pointed'
    ? { kind: antenna.kind, site: antenna.site, mount: antenna.mount, pointing: antenna.pointing }
    : { kind: antenna.kind, turn_deg: antenna.turn_deg, tilt_deg: antenna.tilt_deg };
}

/** The antenna's axes at each row. Recorded pointing comes before the antenna's constant. */
function axesByRow(antenna: Mounting, tracks: Columns<typeof TRACKS>): (row: number) => Axes {
  if (antenna.kind === 'frequency-scanned') {
    const axes = scannedAxes(antenna.turn_deg, antenna.tilt_deg);
    return () => axes;
  }
  const { mount, pointing, site } = antenna;
  const constant = pointing && pointedAxes(pointing.azimuth_deg, pointing.elevation_deg, mount, site.latitude_deg);
  const { pointing_azimuth_deg: azimuth, pointing_elevation_deg: elevation } = tracks;
  return (row) => {
    if (azimuth && elevation && Number.isFinite(azimuth[row] + elevation[row])) {
      return pointedAxes(azimuth[row], elevation[row], mount, site.latitude_deg);
    }
    if (constant) return constant;
    throw new InputError(`the pass ${tracks.pass.values[tracks.pass.codes[row]]} has samples with no pointing`, {
      remedy: 'Keep the pointing columns of the tracks table, or give the antenna a constant pointing.',
    });
  };
}

export const antennaFrameStage = defineStage({
  name: 'antenna-frame',
  summary: "Turns each source's azimuth and elevation into the antenna's cross and scan angles",
  scope: 'recording',
  options: z.strictObject({}),
  needs: [TRACKS],
  gives: [ANGLES],
  antenna: mountingOf,
  run(inputs, _options, { antenna }) {
    const tracks = readColumns(TRACKS, inputs.tracks);
    const { azimuth_deg, elevation_deg } = tracks;
    const axesAt = axesByRow(antenna, tracks);
    const cross_deg = new Float64Array(azimuth_deg.length);
    const scan_deg = new Float64Array(azimuth_deg.length);
    for (let row = 0; row < azimuth_deg.length; row++) {
      const angles = localToAntenna(azelToLocal(azimuth_deg[row], elevation_deg[row]), axesAt(row));
      cross_deg[row] = angles.crossDeg;
      scan_deg[row] = angles.scanDeg;
    }
    return { angles: makeTable(ANGLES, { ...tracks, cross_deg, scan_deg }) };
  },
});
