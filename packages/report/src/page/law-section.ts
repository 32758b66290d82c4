// The scan law as numbers: a table to read angles from, and the equation to compute them with.
import { modelOf } from '@driftbeam/beam-model';
import { type ScanLawDescription, scanAngleDeg, type ScannedGeometry } from '@driftbeam/core';
import { extent } from '@driftbeam/numerics';
import { isGivenLaw } from '../calibration/support-points';
import type { Calibration, LawPoint, ScanLaw } from '../calibration/types';
import type { Range } from '../figures/frame';
import { isNominalLaw } from '../findings/nominal-law';
import { nearestPoint, statedPoint } from '../findings/stated-point';
import { NONE } from '../pass-wording';
import { roundValues } from '../plot/ticks';
import { formatMhz, formatSigned, formatValue, observedStretches } from '../wording';
import { listing } from './inputs';
import { type Content, type Markup, markup } from './markup';

const ROWS_IN_BAND = 14;
const ROWS_IN_STRETCH = 3;

/** The point that the page opens with, round frequencies over the band, and finer ones where it was observed. */
function shownPoints(calibration: Calibration): LawPoint[] {
  const { table } = calibration.scan_law;
  const inStretch = ([lowMhz, highMhz]: Range): number[] => {
    const round = roundValues([lowMhz, highMhz], ROWS_IN_STRETCH).filter(
      (f) => nearestPoint(table, f).frequency_mhz === f,
    );
    return round.length > 0 ? round : [(lowMhz + highMhz) / 2];
  };
  const wanted = [
    ...roundValues(extent(table.map((point) => point.frequency_mhz)), ROWS_IN_BAND),
    ...observedStretches(table).flatMap(inStretch),
  ];
  const shown = new Set([statedPoint(calibration), ...wanted.map((frequencyMhz) => nearestPoint(table, frequencyMhz))]);
  return table.filter((point) => shown.has(point));
}

function angleTable(antenna: ScannedGeometry, calibration: Calibration): Content {
  const { scan_law: law, beam } = calibration;
  const { nominalScanDeg } = modelOf(antenna);
  const [firstMhz, lastMhz] = extent(observedStretches(law.table).flat());
  const basisOf = ({ observed, frequency_mhz: f }: LawPoint): string => {
    if (isGivenLaw(law)) return 'given';
    if (observed) return 'observed';
    return f > firstMhz && f < lastMhz ? 'interpolated' : 'extrapolated';
  };
  const widthDeg = beam.scan_width_deg.value ?? undefined;
  const differs = !isNominalLaw(law, nominalScanDeg);
  const rows = shownPoints(calibration).map((point) => {
    const { frequency_mhz, scan_deg, sigma_deg, scan_width_deg: width, scan_width_sigma_deg: widthSigma } = point;
    const missDeg = (scan_deg ?? NaN) - nominalScanDeg(frequency_mhz);
    const cells = [
      Number(frequency_mhz.toFixed(6)),
      scan_deg === null ? 'no beam' : formatValue(scan_deg, sigma_deg, 'deg', widthDeg),
      basisOf(point),
      ...(differs ? [Number.isNaN(missDeg) ? NONE : formatSigned(missDeg, sigma_deg, widthDeg).split(' ± ')[0]] : []),
      width ? formatValue(width, widthSigma ?? null, 'deg') : NONE,
    ];
    return point.observed ? cells.map((cell) => markup`<b>${cell}</b>`) : cells;
  });
  const holds = law.temperature ? `, at ${law.temperature.reference_c.toFixed(1)} °C` : '';
  return markup`${listing('Frequency to angle', ['MHz', 'Scan angle', 'Basis', ...(differs ? ['Less nominal'] : []), 'Scan width'], rows, Infinity)}
<p class="quiet note">For the forward feed${holds}, with the turn stated above.${antenna.reversible ? ' The reverse feed changes the sign.' : ''}
Transits were seen at the bold rows. <code>exports/scan-law.csv</code> has finer steps, and <code>exports/scan-law-inverse.csv</code> the frequency for an angle.</p>`;
}

function slowWaveLines({ ribs }: ScanLawDescription): Markup {
  if (!ribs) return markup`<p>χ(f) = 1</p>`;
  return markup`<p>χ(f) = √(1 + (g / (g + t) · tan(2π h / λ))²)</p>
<p class="quiet">with the ribs' gap g = ${ribs.gap_m} m, thickness t = ${ribs.thickness_m} m and height h = ${ribs.height_m} m</p>`;
}

function temperatureLine({ temperature }: ScanLaw): Content {
  const perKelvin = temperature?.deg_per_kelvin;
  if (!temperature || !perKelvin || perKelvin.value === null) return '';
  const slope = formatValue(perKelvin.value, perKelvin.sigma, 'deg');
  return markup`<p>At T °C, add (T − ${temperature.reference_c.toFixed(1)}) × (${slope}) to the angle.</p>`;
}

function equationOf(described: ScanLawDescription, calibration: Calibration, kStr: readonly number[]): Markup {
  const powers = kStr.map((_, i) => kStr.length - 1 - i);
  const termOf = (power: number): Markup =>
    markup`${power < powers[0] ? ' + ' : ''}a<sub>${power}</sub>${power > 0 ? '\u00a0f' : ''}${power > 1 ? markup`<sup>${power}</sup>` : ''}`;
  const { frequency_mhz } = statedPoint(calibration);
  const checkDeg = scanAngleDeg(described, kStr, frequency_mhz);
  const check = Number.isNaN(checkDeg)
    ? ''
    : ` To check a copy: ${formatMhz(frequency_mhz)} gives ${checkDeg.toFixed(4)}°.`;
  return markup`<h3>${isGivenLaw(calibration.scan_law) ? 'Coefficients through the given points' : 'Fitted coefficients'}</h3>
<div class="equation">
<p>sin(scan angle) = k<sub>str</sub>(f) · χ(f) − λ / d</p>
<p class="quiet">with f in MHz, λ = c / (10<sup>6</sup> f), c = ${described.speed_of_light_m_s} m/s and d = ${described.slot_spacing_m} m</p>
${slowWaveLines(described)}
<p>k<sub>str</sub>(f) = ${powers.map(termOf)}</p>
${kStr.map((coefficient, i) => markup`<p class="coefficient">a<sub>${powers[i]}</sub> = <code>${coefficient}</code></p>`)}
${temperatureLine(calibration.scan_law)}
</div>
<p class="quiet note">The terms nearly cancel, so copy every digit.${check}</p>`;
}

export function lawSection(antenna: ScannedGeometry, calibration: Calibration): Content {
  const { k_str, table } = calibration.scan_law;
  if (!k_str || table.length === 0) return '';
  return [angleTable(antenna, calibration), equationOf(antenna.scan_law, calibration, k_str)];
}
