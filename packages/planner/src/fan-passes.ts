// Passes through a frequency-scanned beam.
import {
  type BeamWidths,
  FAN_FOLLOWED_WIDTHS,
  FAN_RECORDED_WIDTHS,
  InputError,
  localToAntenna,
  nextTransit,
  scannedAxes,
  type ScannedGeometry,
  type SkyPath,
  type Stretch,
  stretchAround,
} from '@driftbeam/core';
import { evenChannels, invert, type LawPoint, measuredPoints, nominalPoints, runAround } from './channel-law';
import { lawShifts } from './temperature';
import type { Planner, PlanRequest, Remark, Visit } from './types';

const { abs, ceil, floor, max, min } = Math;

/** Published laws of one antenna differ by about 1°. */
export const DEFAULT_MARGIN_DEG = 1.5;
const MEASURED_MARGIN_WIDTHS = 0.5;
const CHANNEL_SPACING_WIDTHS = 0.5;
const SUN_STEP_S = 60;

const fed = (law: LawPoint[], feed: number, shiftDeg: number): LawPoint[] =>
  law.map((point) => ({ ...point, scanDeg: feed * (point.scanDeg + shiftDeg) }));

function anglesOf(points: LawPoint[]): [lowDeg: number, highDeg: number] {
  const sorted = Float64Array.from(points, ({ scanDeg }) => scanDeg).sort();
  return [sorted[0], sorted[sorted.length - 1]];
}

export function fanPlanner(antenna: ScannedGeometry, widths: BeamWidths, request: PlanRequest): Planner {
  const { feed = 1, marginDeg = DEFAULT_MARGIN_DEG, measured } = request;
  const { scanWidthDeg, crossWidthDeg } = widths;
  if (feed === -1 && !antenna.reversible) {
    throw new InputError('the antenna cannot be fed from its other end', { file: '--feed', remedy: 'Leave it out.' });
  }
  const axes = scannedAxes(measured?.turnDeg ?? antenna.turn_deg, antenna.tilt_deg);
  const forward = nominalPoints(antenna, request.rasterMhz);
  const shifts = lawShifts(antenna, request);
  const nominalLaw = fed(forward, feed, shifts.nominalDeg);
  const measuredLaw = measured && fed(measuredPoints(forward, measured), feed, shifts.measuredDeg);

  /** The measured law serves a pass if it is trusted from one half-power point of the wide plane to the other. */
  function trustedLaw(scanDeg: number, { lowScanDeg, highScanDeg }: Stretch): LawPoint[] | undefined {
    const found = measuredLaw && invert(measuredLaw, scanDeg);
    if (!found) return undefined;
    const run = runAround(measuredLaw, found.index, lowScanDeg, highScanDeg);
    return run.every(({ trusted }) => trusted) ? measuredLaw : undefined;
  }

  function visit(path: SkyPath, transitUnixS: number): Visit {
    const { scanDeg } = localToAntenna(path.at(transitUnixS), axes);
    const halfPower = stretchAround(path, axes, transitUnixS, crossWidthDeg / 2);
    const trusted = trustedLaw(scanDeg, halfPower);
    const law = trusted ?? nominalLaw;
    const found = invert(law, scanDeg);
    const otherFeed = feed === 1 ? 'reverse' : 'forward';
    const mirrored = antenna.reversible && invert(nominalLaw, -scanDeg);
    const otherWay = mirrored
      ? `; the ${otherFeed} feed reaches it at ${mirrored.frequencyMhz.toFixed(3)} MHz (--feed ${otherFeed})`
      : '';
    if (!found) {
      const reach = anglesOf(law).map((angle) => `${angle.toFixed(1)}°`);
      return {
        reason: `it crosses at scan ${scanDeg.toFixed(1)}°, and the band steers from ${reach.join(' to ')}${otherWay}`,
      };
    }

    const wantedDeg = trusted ? MEASURED_MARGIN_WIDTHS * scanWidthDeg : marginDeg;
    const track = stretchAround(path, axes, transitUnixS, FAN_FOLLOWED_WIDTHS * crossWidthDeg);
    const run = runAround(law, found.index, track.lowScanDeg - wantedDeg, track.highScanDeg + wantedDeg);
    const channels = evenChannels(law, run, CHANNEL_SPACING_WIDTHS * scanWidthDeg);
    const [lowDeg, highDeg] = anglesOf(channels);
    const spareDeg = min(halfPower.lowScanDeg - lowDeg, highDeg - halfPower.highScanDeg);

    const remarks: Remark[] = trusted ? [...shifts.remarks] : [];
    if (measured && !trusted) {
      const text = 'the earlier result does not fix the law along its track, so the nominal law is used';
      remarks.push({ code: 'law-not-measured', text });
    }
    if (spareDeg < wantedDeg) {
      const loss =
        spareDeg < 0 ? 'part of its track has no channel' : `the margin is only ${floor(10 * spareDeg) / 10}°`;
      remarks.push({ code: 'band-edge', text: `the band ends near it, so ${loss}${otherWay}` });
    }
    if ((highDeg - lowDeg) / (channels.length - 1) > scanWidthDeg) {
      remarks.push({ code: 'coarse-raster', text: 'the raster puts its channels more than a beam width apart' });
    }
    const { startUnixS, endUnixS } = stretchAround(path, axes, transitUnixS, FAN_RECORDED_WIDTHS * crossWidthDeg);
    const recording = {
      source: path.source.name,
      transit_unix_s: transitUnixS,
      start_unix_s: floor(startUnixS),
      duration_s: max(1, ceil(endUnixS) - floor(startUnixS)),
      scan_deg: scanDeg,
      frequency_mhz: found.frequencyMhz,
      law: trusted ? ('measured' as const) : ('nominal' as const),
      margin_deg: max(0, floor(1000 * min(wantedDeg, spareDeg)) / 1000),
      feed,
      interval_s: 1,
      frequencies_mhz: channels.map(({ frequencyMhz }) => frequencyMhz),
    };
    return { recordings: [recording], remarks };
  }

  return {
    nextTransit: (path, fromUnixS) => nextTransit(path, axes, fromUnixS),
    visit,
    seesSun({ start_unix_s, duration_s, frequencies_mhz, law }, sun) {
      const points = (law === 'measured' && measuredLaw) || nominalLaw;
      const [lowDeg, highDeg] = anglesOf(points.filter((point) => frequencies_mhz.includes(point.frequencyMhz)));
      for (let afterS = 0; afterS <= duration_s; afterS += SUN_STEP_S) {
        const local = sun.at(start_unix_s + afterS);
        const { crossDeg, scanDeg } = localToAntenna(local, axes);
        const outsideDeg = max(lowDeg - scanDeg, scanDeg - highDeg);
        if (local[2] > 0 && abs(crossDeg) <= crossWidthDeg && outsideDeg <= scanWidthDeg) return true;
      }
      return false;
    },
  };
}
