// Passes that scatter because the temperature moves the beam, where no temperature was recorded.
import { asinDeg, type StageContext } from '@driftbeam/core';
import { median } from '@driftbeam/numerics';
import { USUAL_KELVIN_PER_HOUR } from '../terms/temperature';
import { type Disagreement, findDisagreements } from './agreement';
import type { BandModel } from './band-model';
import { type PassEstimate, placeAllowance } from './pass-estimate';

const { abs } = Math;

/** One weather pattern lasts about this long. */
const SAME_WEATHER_S = 10 * 86_400;
/** Passes that scatter by this many of the ionosphere's allowances have another cause. */
const MOST_ALLOWANCES = 2;
/** The air's temperature scatters by about 13 K over a year and 4 K from night to night. */
const USUAL_SCATTER_K = 7;

const lacksTemperature = ({ law, referenceC }: BandModel): boolean => law !== undefined && Number.isNaN(referenceC);

/** Whether a pass lies off in scan angle from those of other seasons, and not from those of its own. */
export function isSeasonal(
  model: BandModel,
  estimates: readonly PassEstimate[],
  { pass, peers, aspects }: Disagreement,
): boolean {
  const others = peers.filter((p) => p !== pass);
  const near = others.filter(
    (p) => abs(model.passes[p].data.centreUnixS - model.passes[pass].data.centreUnixS) < SAME_WEATHER_S,
  );
  const apart = abs(estimates[pass].scan.value - median(near.map((p) => estimates[p].scan.value)));
  const offInScan = aspects.includes('scan') || aspects.includes('clock');
  return (
    lacksTemperature(model) &&
    offInScan &&
    near.length < others.length &&
    !(apart > 2 * MOST_ALLOWANCES * placeAllowance(model, 'scan'))
  );
}

/** How fast the beam may move during a pass, from the antenna's description or from the passes' `scatter`. Warns if it may. */
export function thermalDriftOf(
  model: BandModel,
  estimates: readonly PassEstimate[],
  scatter: number,
  warn: StageContext['warn'],
): number {
  if (!lacksTemperature(model)) return 0;
  const stated = abs(model.antenna.law?.temperature?.deg_per_kelvin ?? 0);
  const scattered =
    scatter > MOST_ALLOWANCES * placeAllowance(model, 'scan') ||
    findDisagreements(model, estimates).some((found) => isSeasonal(model, estimates, found));
  if (!scattered && stated === 0) return 0;
  const sign = scattered
    ? `The passes put the beam at scan angles that scatter by ${asinDeg(scatter).toFixed(2)}°, too much for the ionosphere. Temperature moves a scanned beam like that, as do wrong clocks.`
    : "The antenna's law depends on temperature, and none was recorded.";
  warn(
    'no-temperature',
    `${sign} The law is the mean over these passes, with wider error bars. Give the air's temperature with --weather.`,
  );
  return USUAL_KELVIN_PER_HOUR * (stated || asinDeg(scatter) / USUAL_SCATTER_K);
}
