import { byKind, modelOf } from '@driftbeam/beam-model';
import {
  type BeamWidths,
  DAY_S,
  DEG_PER_RAD,
  formatUtc,
  loadSources,
  localToAzel,
  type PatternPass,
  type PointedGeometry,
  requireSteerable,
  SkyPath,
  type Source,
} from '@driftbeam/core';
import { extent, groupBy } from '@driftbeam/numerics';
import { dateOf, type DateRange, localClock } from './dates';
import { diffuseRemarks } from './diffuse-sky';
import { driftPlanner } from './drift-passes';
import { fanPlanner } from './fan-passes';
import { patternPlanner } from './pattern-passes';
import type { Plan, PlannedPass, PlannedPointing, Planner, PlanRequest, Recording, Remark, Visit } from './types';

const ASSUMED_WIDTH_DEG = 0.5;
/** The Sun can outshine a source through sidelobes this far out. */
const NEAR_SUN_DEG = 15;

type Warning = Plan['warnings'][number];

/** Adding zero turns a negative zero into zero. */
const rounded = (value: number, digits: number): number => Number(value.toFixed(digits)) + 0;

function widthsOf({ antenna, scanWidthDeg, crossWidthDeg }: PlanRequest, warnings: Warning[]): BeamWidths {
  const scan = scanWidthDeg ?? antenna.nominal_beam?.scan_width_deg ?? antenna.ratings.max_scan_width_deg;
  const cross = crossWidthDeg ?? antenna.nominal_beam?.cross_width_deg ?? antenna.ratings.max_cross_width_deg;
  const assumedDeg = scan ?? cross ?? ASSUMED_WIDTH_DEG;
  if ((scan === undefined && cross === undefined) || (modelOf(antenna).law && !(scan && cross))) {
    warnings.push({
      code: 'assumed-width',
      message:
        `the antenna has no nominal_beam, so a half-power width of ${assumedDeg}° is assumed. Transits do not depend ` +
        'on it; start, stop, channels and drift offsets do. Add nominal_beam, or give --scan-width-deg and --cross-width-deg.',
    });
  }
  return { scanWidthDeg: scan ?? assumedDeg, crossWidthDeg: cross ?? assumedDeg };
}

function pointedPlanner(antenna: PointedGeometry, widths: BeamWidths, request: PlanRequest): Planner {
  const { pattern = 'drifts' } = request;
  return pattern === 'drifts'
    ? driftPlanner(antenna, widths, request)
    : patternPlanner(antenna, widths, request, pattern);
}

const plannedPointing = (pointing: PatternPass['pointings'][number]): PlannedPointing => ({
  time_utc: new Date(Math.round(1000 * pointing.time_unix_s)).toISOString(),
  azimuth_deg: rounded(pointing.azimuth_deg, 6),
  elevation_deg: rounded(pointing.elevation_deg, 6),
  cross_deg: rounded(pointing.cross_deg, 6),
  scan_deg: rounded(pointing.scan_deg, 6),
  action: pointing.action,
});

/** A sidereal day is the shorter, so once a year a date holds two transits of a source. */
function* visits(planner: Planner, path: SkyPath, { startUnixS, days }: DateRange): Generator<[string, Visit]> {
  const endUnixS = startUnixS + days * DAY_S;
  for (let fromUnixS = startUnixS; fromUnixS < endUnixS;) {
    const transitUnixS = planner.nextTransit(path, fromUnixS);
    if (transitUnixS === undefined) {
      yield [dateOf(fromUnixS), { reason: 'it does not cross the beam while above the horizon' }];
      fromUnixS += DAY_S;
    } else {
      if (transitUnixS < endUnixS) yield [dateOf(transitUnixS), planner.visit(path, transitUnixS)];
      fromUnixS = transitUnixS + DAY_S / 2;
    }
  }
}

function distanceDeg(a: SkyPath, b: SkyPath, timeUnixS: number): number {
  const other = b.at(timeUnixS);
  const cosine = a.at(timeUnixS).reduce((sum, part, i) => sum + part * other[i], 0);
  return Math.acos(Math.min(1, cosine)) * DEG_PER_RAD;
}

function sunRemarks(planner: Planner, recording: Recording, sun: SkyPath, apartDeg: number): Remark[] {
  const away = `${apartDeg.toFixed(1)}° from the source`;
  if (planner.seesSun(recording, sun)) {
    const text = `the Sun, ${away}, comes into the beam, and calibration may refuse the pass; choose another date`;
    return [{ code: 'sun-in-beam', text }];
  }
  if (apartDeg > NEAR_SUN_DEG || sun.at(recording.transit_unix_s)[2] < 0) return [];
  return [{ code: 'sun-near', text: `the Sun is ${away} and may show through the sidelobes` }];
}

/** The diffuse sky about a source, at each end of a pointed antenna's channels or at a fan's frequency of transit. */
function skyRemarks(
  source: Source,
  recording: Recording,
  widths: BeamWidths,
  { referenceMhz }: Planner,
  { skyMaps = [] }: PlanRequest,
): Remark[] {
  const { frequency_mhz, frequencies_mhz, transit_unix_s } = recording;
  if (frequency_mhz === null) {
    const text = 'the diffuse sky cannot be judged without a frequency; give --frequency-mhz';
    return skyMaps.length > 0 && !source.body ? [{ code: 'diffuse-sky-unknown', text }] : [];
  }
  const judgedMhz = referenceMhz ? new Set(extent(frequencies_mhz)) : [frequency_mhz];
  return [...judgedMhz].flatMap((frequencyMhz) => {
    const scale = (referenceMhz ?? frequencyMhz) / frequencyMhz;
    const beam = {
      frequencyMhz,
      scanWidthDeg: scale * widths.scanWidthDeg,
      crossWidthDeg: scale * widths.crossWidthDeg,
    };
    return diffuseRemarks(source, beam, transit_unix_s, skyMaps);
  });
}

/** One warning for each source and code, in the words of its first day. */
function gather(remarks: (Remark & { source: string; date: string })[]): Warning[] {
  const groups = groupBy(remarks, ({ code, source }) => `${code} ${source}`);
  return [...groups.values()].map((group) => {
    const [{ code, source, date, text }] = group;
    const dates = new Set(group.map((remark) => remark.date));
    const more = dates.size > 1 ? ` (likewise on ${dates.size - 1} more, up to ${[...dates].at(-1)})` : '';
    return { code, message: `${source} on ${date}${more}: ${text}.` };
  });
}

/** Every pass whose transit falls in the range, in order of time. */
export function makePlan(request: PlanRequest): Plan {
  const { antenna, sources, range, pattern = 'drifts' } = request;
  if (pattern !== 'drifts') requireSteerable(antenna, `a ${pattern}`);
  const clock = localClock(request.timeZone);
  const warnings: Warning[] = [];
  const widths = widthsOf(request, warnings);
  const planner = byKind({ 'frequency-scanned': fanPlanner, pointed: pointedPlanner }, antenna, widths, request);
  const observatory = { site: antenna.site, refractivity: antenna.refractivity, ut1MinusUtcS: 0 };
  const sun = new SkyPath(loadSources('sun', '.')[0], observatory);

  const passes: PlannedPass[] = [];
  const skyWarnings: Warning[] = [];
  const outOfReach: Plan['out_of_reach'] = [];
  const remarks: Parameters<typeof gather>[0] = [];
  for (const source of sources) {
    const path = new SkyPath(source, observatory);
    const missed = new Map<string, string>();
    let sky: Remark[] | undefined;
    for (const [date, visit] of visits(planner, path, range)) {
      if ('reason' in visit) {
        missed.set(date, visit.reason);
        continue;
      }
      for (const recording of visit.recordings) {
        const {
          source: name,
          transit_unix_s,
          start_unix_s,
          duration_s,
          scan_deg,
          frequency_mhz,
          pointings,
          ...setup
        } = recording;
        // The sky is the same on every day.
        sky ??= skyRemarks(source, recording, widths, planner, request);
        const apartDeg = source.body ? null : distanceDeg(path, sun, transit_unix_s);
        const solar = apartDeg === null ? [] : sunRemarks(planner, recording, sun, apartDeg);
        remarks.push(...[...visit.remarks, ...solar].map((remark) => ({ ...remark, source: name, date })));
        passes.push({
          source: name,
          transit_utc: formatUtc(transit_unix_s),
          scan_deg: rounded(scan_deg, 4),
          frequency_mhz: frequency_mhz && rounded(frequency_mhz, 4),
          transit_local: clock.format(transit_unix_s),
          start_utc: formatUtc(start_unix_s),
          stop_utc: formatUtc(start_unix_s + duration_s),
          elevation_deg: rounded(localToAzel(path.at(transit_unix_s)).elevation_deg, 4),
          sun_distance_deg: apartDeg && rounded(apartDeg, 1),
          ...setup,
          ...(pointings && { pointings: pointings.map(plannedPointing) }),
        });
      }
    }
    for (const [code, [{ text }]] of groupBy(sky ?? [], ({ code }) => code))
      skyWarnings.push({ code, message: `${source.name}: ${text}.` });
    const [reason] = missed.values();
    if (reason) outOfReach.push({ source: source.name, days: missed.size, reason });
  }
  passes.sort((a, b) => Date.parse(a.transit_utc) - Date.parse(b.transit_utc));
  passes.forEach(({ source, start_utc, transit_utc }, i) => {
    if (i === 0 || start_utc >= passes[i - 1].stop_utc) return;
    const text = `its recording starts before that of ${passes[i - 1].source} stops`;
    remarks.push({ code: 'overlap', text, source, date: transit_utc.slice(0, 10) });
  });

  return {
    format: 1,
    first_date: dateOf(range.startUnixS),
    last_date: dateOf(range.startUnixS + (range.days - 1) * DAY_S),
    time_zone: clock.zone,
    passes,
    out_of_reach: outOfReach,
    warnings: [...warnings, ...gather(remarks), ...skyWarnings],
    beam: { scan_width_deg: widths.scanWidthDeg, cross_width_deg: widths.crossWidthDeg },
    temperature_c: request.temperatureC,
    antenna,
    sources,
  };
}
