// From what the detector gave to linear power.
import { FLAG, InputError } from '@driftbeam/core';
import { median } from '@driftbeam/numerics';
import { setting } from '../options';
import type { Interpretation, ReaderInput } from '../reader';
import { rowsByChannel, type Samples } from './channel-rows';

const VOLTS = /^([mµμun]|milli|micro|nano)?(v|volts?)[ _]?(rms)?$/i;

/** Decibels taken for linear power would give a beam of the wrong width, with nothing else to show for it. */
function refuseDecibels(power: Float64Array, file: string): void {
  let balance = 0;
  for (let i = 0; i < power.length; i++) balance += power[i] > 0 ? 1 : power[i] < 0 ? -1 : 0;
  if (balance >= 0) return;
  throw new InputError('most powers are negative, so they are not total power on a linear scale', {
    file,
    remedy: `If they are in dB, add ${setting('power_unit', 'dB')}. If a baseline was taken off, add ${setting('power_unit', 'linear')}`,
  });
}

function convertDecibels({ power, flag }: Samples, dbPerUnit: number): void {
  for (let row = 0; row < power.length; row++) {
    power[row] = 10 ** ((dbPerUnit * power[row]) / 10);
    // Only a logger's mark for no reading, such as -9999, is this far from 0 dB.
    if (power[row] > 1e-90 && power[row] < 1e90) continue;
    power[row] = NaN;
    flag[row] |= FLAG.missing;
  }
}

/** With no zero to count from, each channel is mirrored about its usual level, which it so keeps. */
function mirror(samples: Samples, { warn }: ReaderInput): void {
  const { power } = samples;
  for (const rows of rowsByChannel(samples)) {
    const usual = median(rows.map((row) => power[row]));
    for (const row of rows) power[row] = usual + Math.abs(usual) - power[row];
  }
  warn(
    'detector-zero',
    `the falling detector's reading at no power is unknown, so the Y-factor and the SEFD mean nothing. Give it, as in ${setting('detector_zero', 2.5)}`,
  );
}

/** Turns the readings into linear power, in place. `isDifference` is for two switched beams, which give either sign. */
export function toLinearPower(
  samples: Samples,
  input: ReaderInput,
  taken: Interpretation,
  isDifference: boolean,
): void {
  const { power } = samples;
  const { options, path } = input;
  const { db_per_unit: slope, detector_zero: zero } = options;
  const sign = options.detector === 'falling' ? -1 : 1;
  if (slope !== undefined && options.power_unit !== undefined) {
    const remedy = 'Leave out power_unit: db_per_unit says all there is to the scale.';
    throw new InputError('both power_unit and db_per_unit are given', { file: path, remedy });
  }
  const unit = options.power_unit ?? taken.powerUnit;
  if (slope !== undefined) return convertDecibels(samples, sign < 0 ? -Math.abs(slope) : slope);
  if (unit === 'dB') return convertDecibels(samples, sign);

  if (zero !== undefined) for (let row = 0; row < power.length; row++) power[row] = sign * (power[row] - zero);
  else if (sign < 0) mirror(samples, input);
  if (unit === 'amplitude') for (let row = 0; row < power.length; row++) power[row] **= 2;
  if (!unit && !isDifference) refuseDecibels(power, path);
  if (options.power_unit === undefined && VOLTS.test(taken.powerUnitText?.trim() ?? ''))
    input.warn(
      'volts',
      `the readings are in volts (${taken.powerUnitText}), and are taken to be proportional to the power, as a square-law detector's are. ` +
        `If they are, add ${setting('power_unit', 'linear')}. For an r.m.s. voltage add ${setting('power_unit', 'amplitude')}, ` +
        `and for a log detector its slope, as in ${setting('db_per_unit', 40)}`,
    );
}
