import type { PointedGeometry } from '@driftbeam/core';
import type { Beam } from '../calibration/types';
import { bandCorrections } from '../findings/band-corrections';
import { type Angle, correctionAlong } from '../findings/pointing-correction';
import type { ReportPart } from '../receivers/parts';
import { formatMhz, formatSigned } from '../wording';
import { type Content, markup } from './markup';
import { cautionOf } from './opening';
import { block } from './verdict';

const MOST_PLACES = 3;

const stated = (angle: Angle | undefined, beam: Beam): string =>
  angle ? formatSigned(angle.value, angle.sigma, beam.cross_width_deg.value) : 'no value';

const equatorialLines = (beam: Beam): string[][] => [
  [
    'Add to right ascension',
    stated(correctionAlong(beam, { cross: 1, scan: 0 }), beam),
    'on the sky: divide by cos(declination)',
  ],
  ['Add to declination', stated(correctionAlong(beam, { cross: 0, scan: -1 }), beam), ''],
];

/** A pointed antenna's correction in azimuth and elevation, and along the axes of an equatorial mount. */
export function correctionSection({ mount }: PointedGeometry, part: ReportPart): Content {
  const blocks = bandCorrections(part).map(({ beam, corrections }) => {
    const lines = corrections.slice(0, MOST_PLACES).flatMap(({ at, azimuth, crossElevation, elevation }) => {
      const place = `at azimuth ${at.azimuthDeg.toFixed(1)}°, elevation ${at.elevationDeg.toFixed(1)}°`;
      const onSky = crossElevation ? `; ${stated(crossElevation, beam)} on the sky` : '';
      return [
        ['Add to azimuth', stated(azimuth, beam), place + onSky],
        ['Add to elevation', stated(elevation, beam), place],
      ];
    });
    return block(`At ${formatMhz(beam.reference_frequency_mhz)}`, [
      ...lines,
      ...(mount === 'equatorial' ? equatorialLines(beam) : []),
    ]);
  });
  const caution = cautionOf(part.calibration);
  return caution ? [markup`<p><b>${caution}</b></p>`, blocks] : blocks;
}

export const CORRECTION_NOTE = markup`<p class="quiet note">Add these to the commanded position to put the beam on the target. Azimuth runs from north through east.
They hold near where they were measured, and are no pointing model. A wrong clock looks the same as an error in right ascension.
There is no value where it would rest on an axis that was not measured, or too near the zenith.</p>`;
