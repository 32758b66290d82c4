import { cosDeg, DataError, scanAngleDeg, type ScannedGeometry, type StageContext } from '@driftbeam/core';
import { extent, median } from '@driftbeam/numerics';
import { fitEnvelope, peakExcess, refitUnderEnvelope, skyCrossDeg } from './envelope';
import type { FirstSolution } from './first-solution';
import { correctedLaw, misfitInWidths, threePointLaw } from './law';
import { type PassSurvey, usedTransits } from './pass-survey';
import type { LawChoice } from './transit-search';

/** Sections further than this many widths from a three-point law would smear the pattern; half of it is worth a warning. */
const MAX_MISFIT_WIDTHS = 0.3;

function leaveOutMisfits(
  antenna: ScannedGeometry,
  kStr: number[],
  passes: readonly PassSurvey[],
  warn: StageContext['warn'],
): void {
  for (const pass of passes) {
    const misfit = misfitInWidths(antenna, kStr, pass);
    const distance = `${misfit.toFixed(2)} beam widths from the three-point law`;
    if (misfit > MAX_MISFIT_WIDTHS) pass.rejection = `its transits lie ${distance}`;
    else if (misfit > MAX_MISFIT_WIDTHS / 2)
      warn('law-misfit', `The transits of ${pass.name} lie ${distance}, which widens the pattern.`);
  }
  if (passes.every((pass) => pass.rejection)) {
    throw new DataError(`the support points do not describe this antenna: ${passes[0].name}: ${passes[0].rejection}`, {
      remedy: 'Correct the support points, or use a method that fits the law to every channel.',
    });
  }
}

export function solveScanned(
  antenna: ScannedGeometry,
  passes: readonly PassSurvey[],
  choice: LawChoice,
  warn: StageContext['warn'],
): FirstSolution {
  const envelopes = new Map(passes.map((pass) => [pass, refitUnderEnvelope(pass) ? fitEnvelope(pass) : undefined]));
  const threePoint = choice.method === 'three-point';
  const { kStr, supportPoints } = threePoint
    ? threePointLaw(antenna, passes, choice.support_points ?? antenna.scan_law.support_points, warn)
    : { kStr: correctedLaw(antenna, passes.flatMap(usedTransits), 3), supportPoints: [] };
  if (threePoint) leaveOutMisfits(antenna, kStr, passes, warn);

  const referenceMhz = antenna.reference_frequency_mhz;
  const transits = passes.flatMap(usedTransits);
  // At a given frequency a beam has a fixed width in sine of the scan angle.
  const scanWidthDeg = median(
    transits.map((t) => (t.gaussian.widthDeg * cosDeg(t.scanDeg) * t.channel.frequencyMhz) / referenceMhz),
  );
  const measured = passes.flatMap((pass) => (pass.rejection ? [] : (envelopes.get(pass) ?? [])));
  const common =
    measured.length > 0
      ? { centreDeg: median(measured.map((e) => e.centreDeg)), widthDeg: median(measured.map((e) => e.widthDeg)) }
      : undefined;
  const [westDeg, eastDeg] = extent(transits.map(({ crossDeg, scanDeg }) => skyCrossDeg(crossDeg, scanDeg)));
  if (threePoint && common && Math.min(common.centreDeg - westDeg, eastDeg - common.centreDeg) < common.widthDeg / 2) {
    warn(
      'cross-extrapolated',
      `The transits span cross angles from ${westDeg.toFixed(1)}° to ${eastDeg.toFixed(1)}° and stop short of a half-power ` +
        'point, so the cross width and offset rest partly on the trend of the beam.',
    );
  }
  const [lowMhz, highMhz] = extent([
    antenna.band.low_mhz,
    antenna.band.high_mhz,
    ...transits.map((t) => t.channel.frequencyMhz),
  ]);
  const band = {
    band_mhz: referenceMhz,
    low_mhz: lowMhz,
    high_mhz: highMhz,
    turn_deg: antenna.turn_deg,
    turn_sigma_deg: NaN,
    turn_reason: 'only the joint fit of several sources measures it',
    scan_centre_deg: 0,
    cross_centre_deg: 0,
    rough_scan_width_deg: scanWidthDeg,
    rough_cross_width_deg: common?.widthDeg ?? NaN,
    scan_form: 'spline',
    cross_form: common ? 'log-spline' : 'unmeasured',
  };
  return {
    kStr,
    supportPoints,
    bands: [
      {
        band,
        holds: (frequencyMhz) => Number.isFinite(scanAngleDeg(antenna.scan_law, kStr, frequencyMhz)),
        peakExcessOf: (pass) => (pass.rejection ? NaN : peakExcess(pass, envelopes.get(pass) ?? common)),
        beamOf(_pass, { frequencyMhz, feed }) {
          const centreDeg = feed * scanAngleDeg(antenna.scan_law, kStr, frequencyMhz);
          return { centreDeg, widthDeg: (scanWidthDeg * referenceMhz) / frequencyMhz / cosDeg(centreDeg) };
        },
      },
    ],
  };
}
