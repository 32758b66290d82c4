import { CHANNEL_KHZ } from './channels';
import type { PassiveMode } from './passive-mode';

/** One tuning follows the source, and is labelled truly. The channels move with it. */
export const tracking: PassiveMode = {
  name: 'tracking',
  keepsTuning: true,
  tuningKhz: (_receiver, labelKhz) => labelKhz,
  beginsCycle: () => true,
  joins: (spectrum, _tuningKhz, labelKhz) => Math.abs(labelKhz - spectrum.labelKhz) < CHANNEL_KHZ / 2,
  gridKhz: (tuningKhz) => tuningKhz + CHANNEL_KHZ / 2,
  check() {},
  readings: (spectra) =>
    spectra.flatMap(({ receiver, feed, unixMs, tuningKhz, firstKhz, powers }) =>
      Array.from(powers, (power, i) => ({
        receiver,
        feed,
        unixMs,
        tuningKhz,
        frequencyKhz: firstKhz + i * CHANNEL_KHZ,
        power,
      })),
    ),
};
