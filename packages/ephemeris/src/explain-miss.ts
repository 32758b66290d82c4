import { formatUtc, type SkyPath } from '@driftbeam/core';
import { type PassFinder, chord, chordToDeg } from '@driftbeam/beam-model';

const PROBES = 2000;
/** Steps of this fraction spread evenly over a recording, and never fall in with its cycle of channels. */
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

interface Nearest {
  path: SkyPath;
  timeUnixS: number;
  distance: number;
}

function nearestSource(beam: PassFinder, paths: readonly SkyPath[], timesUnixS: Float64Array): Nearest | undefined {
  const last = timesUnixS.length - 1;
  const rows = Array.from({ length: PROBES }, (_, i) => Math.round(((i * GOLDEN_FRACTION) % 1) * last));
  let nearest: Nearest | undefined;
  for (const row of new Set([...rows, last].sort((a, b) => a - b))) {
    const direction = beam.directionAt(row);
    for (const path of paths) {
      const distance = chord(path.at(timesUnixS[row]), direction);
      if (distance < (nearest?.distance ?? Infinity)) nearest = { path, timeUnixS: timesUnixS[row], distance };
    }
  }
  return nearest;
}

/** Says, for a recording that holds no pass, where the nearest source was. */
export function explainMiss(
  beam: PassFinder,
  paths: readonly SkyPath[],
  timesUnixS: Float64Array,
  hint: string,
): string {
  const nearest = nearestSource(beam, paths, timesUnixS);
  if (!nearest) {
    return "The antenna's nominal scan law gives no beam at any recorded frequency. Check the frequencies, which are in MHz.";
  }
  const { path, timeUnixS, distance } = nearest;
  const { azimuth_deg, elevation_deg } = path.positions([timeUnixS]);
  return (
    `The nearest source was ${path.source.name}, ${chordToDeg(distance).toFixed(1)}° from the beam at ` +
    `${formatUtc(timeUnixS)} (azimuth ${azimuth_deg[0].toFixed(1)}°, elevation ${elevation_deg[0].toFixed(1)}°). ` +
    (hint ||
      'The recording has no peak that a time zone, the opposite sign of longitude, or angles in another unit would explain.')
  );
}
