// The usual reasons for a missed source, each tried in turn. All are tested at the moment when the recording is loudest,
// since some source or other would cross the beam after almost any shift.
import { chord, chordToDeg, type PassFinder, type Samples } from '@driftbeam/beam-model';
import { azelToLocal, DEG_PER_RAD, type Observatory, SkyPath, type Vector3 } from '@driftbeam/core';
import { maxBy } from '@driftbeam/numerics';
import { loudestRow } from './loudest-row';

const { abs, max, min, PI } = Math;

/** A source this near the beam's nominal middle can have made the peak. An hour moves a source by 8° to 15°. */
const NEAR_DEG = 5;
/** An explanation must bring it within the beam's width, or within this, which a pointing set by hand may be off by. */
const LEAST_TOLERANCE_DEG = 2;
const RADIAN_PROBES = 24;
const WHOLE_ZONES = Array.from({ length: 27 }, (_, i) => i - 12).filter((hours) => hours !== 0);
/** The zones of Newfoundland, Iran, Afghanistan, India, Myanmar and central Australia. */
const HALF_ZONES = [-3.5, -2.5, 3.5, 4.5, 5.5, 6.5, 9.5, 10.5];
/** How near, in hours, a site's own time must be to such a zone for it to be tried. */
const HALF_ZONE_REACH = 1.75;

/** The recording's peak, and what is believed of it. */
interface Peak {
  timeUnixS: number;
  direction: Vector3;
  paths: readonly SkyPath[];
  observatory: Observatory;
}

interface Nearest {
  source: SkyPath['source'];
  distanceDeg: number;
}

type Trial = (peak: Peak) => (Nearest & { words: string })[];

function nearestTo({ timeUnixS, direction, paths }: Peak): Nearest {
  const all = paths.map((path) => ({
    source: path.source,
    distanceDeg: chordToDeg(chord(path.at(timeUnixS), direction)),
  }));
  return maxBy(all, ({ distanceDeg }) => -distanceDeg);
}

const inRadians: Trial = (peak) => {
  const [east, north, up] = peak.direction;
  const [azimuth, elevation] = [Math.atan2(east, north) * DEG_PER_RAD, Math.asin(up) * DEG_PER_RAD];
  if (!(abs(azimuth) <= 2 * PI && elevation > 0 && elevation <= PI)) return [];
  const found = nearestTo({ ...peak, direction: azelToLocal(azimuth * DEG_PER_RAD, elevation * DEG_PER_RAD) });
  const words = `A pointing in radians would explain it: the peak is then ${found.source.name}. For a recording's pointing add --set ingest.pointing_unit=rad; in an antenna file write degrees.`;
  return [{ ...found, words }];
};

const hoursForDegrees: Trial = (peak) =>
  peak.paths.flatMap(({ source }) => {
    if (!('ra_deg' in source && source.ra_deg !== undefined && source.ra_deg < 24)) return [];
    const raDeg = 15 * source.ra_deg;
    const found = nearestTo({ ...peak, paths: [new SkyPath({ ...source, ra_deg: raDeg }, peak.observatory)] });
    const words = `A right ascension in hours would explain it: with ra_deg ${Number(raDeg.toFixed(4))} the peak is ${source.name}. ra_deg takes degrees; write hours as ra: ${source.ra_deg}h.`;
    return { ...found, words };
  });

const otherZones: Trial = (peak) => {
  const ownHours = peak.observatory.site.longitude_deg / 15;
  const zones = [...WHOLE_ZONES, ...HALF_ZONES.filter((hours) => abs(hours - ownHours) < HALF_ZONE_REACH)];
  const shifts = zones.map((hours) => ({ hours, ...nearestTo({ ...peak, timeUnixS: peak.timeUnixS - 3600 * hours }) }));
  // Shifts a day apart are nearly alike, and the one nearer the site's own time is the likelier.
  const { hours, ...found } = maxBy(shifts, (shift) => -shift.distanceDeg - 0.1 * abs(shift.hours - ownHours));
  const zone = `${hours > 0 ? '+' : '-'}${String(Math.floor(abs(hours))).padStart(2, '0')}:${hours % 1 ? '30' : '00'}`;
  const words =
    `A clock shift would explain it: if the stamps are ${abs(hours)} hour${abs(hours) > 1 ? 's' : ''} ${hours > 0 ? 'ahead of' : 'behind'} UTC, ` +
    `the peak is ${found.source.name}. Try --set ingest.time_zone=${zone}, or ingest.clock_offset_s if the stamps name a zone.`;
  return [{ ...found, words }];
};

const otherLongitude: Trial = (peak) => {
  const site = { ...peak.observatory.site, longitude_deg: -peak.observatory.site.longitude_deg };
  const found = nearestTo({
    ...peak,
    paths: peak.paths.map(({ source }) => new SkyPath(source, { ...peak.observatory, site })),
  });
  const words = `The opposite sign of longitude would explain it: at longitude_deg ${site.longitude_deg} the peak is ${found.source.name}. East is positive.`;
  return [{ ...found, words }];
};

/** A wrong unit shows in the numbers too, so a trial of one that succeeds leaves no need for the others. */
const TRIALS: Trial[][] = [
  [inRadians, hoursForDegrees],
  [otherZones, otherLongitude],
];

/** What would put a source in the beam at the recording's peak. Empty if one is there already, or nothing would. */
export function tryExplanations(
  beam: PassFinder,
  paths: readonly SkyPath[],
  observatory: Observatory,
  samples: Samples,
): string {
  const row = loudestRow(samples);
  if (paths.length === 0) return '';
  const peakAt = (at: number): Peak => ({
    timeUnixS: samples.time_unix_s[at],
    direction: beam.directionAt(at),
    paths,
    observatory,
  });
  // Hardly any antenna points due north at the horizon, so radians are tried all along, in case interference is the loudest.
  const probes = Array.from({ length: RADIAN_PROBES }, (_, k) =>
    Math.floor((k * samples.power.length) / RADIAN_PROBES),
  );
  const inOtherUnit = probes
    .flatMap((at) => inRadians(peakAt(at)))
    .find(({ distanceDeg }) => distanceDeg <= LEAST_TOLERANCE_DEG);
  if (row === undefined) return inOtherUnit?.words ?? '';
  const peak = peakAt(row);
  if (!(nearestTo(peak).distanceDeg > NEAR_DEG)) return '';
  if (inOtherUnit) return inOtherUnit.words;
  const toleranceDeg = min(NEAR_DEG, max(LEAST_TOLERANCE_DEG, beam.widthDeg ?? NEAR_DEG));
  for (const trials of TRIALS) {
    const fitting = trials.flatMap((trial) => trial(peak)).filter(({ distanceDeg }) => distanceDeg <= toleranceDeg);
    if (fitting.length > 0) return fitting.map(({ words }) => words).join(' ');
  }
  return '';
}
