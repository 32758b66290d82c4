import { kindOf, skyFrameRow, type Mounting } from '@driftbeam/beam-model';
import {
  ANGLES,
  type Axes,
  azelToLocal,
  type Columns,
  defineStage,
  InputError,
  localToAntenna,
  makeTable,
  PASS_FRAMES,
  type Row,
  tableOfRows,
  readColumns,
  TRACKS,
} from '@driftbeam/core';
import { z } from 'zod';

/** The antenna's axes at each row. Recorded pointing comes before the antenna's constant. */
function axesByRow(antenna: Mounting, tracks: Columns<typeof TRACKS>): (row: number) => Axes {
  const kind = kindOf(antenna);
  const constant = kind.axesOf(antenna);
  const { pointing_azimuth_deg: azimuth, pointing_elevation_deg: elevation } = tracks;
  return (row) => {
    const recorded = azimuth && elevation && Number.isFinite(azimuth[row] + elevation[row]);
    const axes = recorded
      ? kind.axesOf(antenna, { azimuth_deg: azimuth[row], elevation_deg: elevation[row] })
      : constant;
    if (axes) return axes;
    throw new InputError(`the pass ${tracks.pass.values[tracks.pass.codes[row]]} has samples with no pointing`, {
      remedy: 'Keep the pointing columns of the tracks table, or give the antenna a constant pointing.',
    });
  };
}

function framesOf(
  { site }: Mounting,
  { pass }: Columns<typeof TRACKS>,
  axesAt: (row: number) => Axes,
): Row<typeof PASS_FRAMES>[] {
  return pass.values.flatMap((name, code) => {
    const [first, last] = [pass.codes.indexOf(code), pass.codes.lastIndexOf(code)];
    return first < 0 ? [] : { pass: name, ...skyFrameRow(site, axesAt(pass.codes.indexOf(code, (first + last) >> 1))) };
  });
}

export const antennaFrameStage = defineStage({
  name: 'antenna-frame',
  summary: "Turns each source's azimuth and elevation into the antenna's cross and scan angles",
  scope: 'recording',
  options: z.strictObject({}),
  needs: [TRACKS],
  gives: [ANGLES, PASS_FRAMES],
  antenna: (antenna) => kindOf(antenna).mountingOf(antenna),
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
    return {
      angles: makeTable(ANGLES, { ...tracks, cross_deg, scan_deg }),
      pass_frames: tableOfRows(PASS_FRAMES, framesOf(antenna, tracks, axesAt)),
    };
  },
});
