// How the Irkutsk radar names and tunes a passive recording.
import { formatUtc, InputError, type ScannedGeometry, type ScheduledPass } from '@driftbeam/core';
import type { Settings } from '../options';

const SCAN_TUNINGS = 11;
/** A working value, at which the tunings overlap widely. */
const SCAN_STEP_KHZ = 75;
const SOURCE_CODES: Record<string, number | undefined> = { 'cyg-a': 1, 'tau-a': 2, 'cas-a': 4, sun: 8 };

/** At each time, one of the tunings of a scan, which are centred on the pass's channels as far as the band allows. */
export function scanTuner(
  band: ScannedGeometry['band'],
  { frequencies_mhz: coveredMhz, start_unix_s }: ScheduledPass,
  { ise_step_khz: stepKhz = SCAN_STEP_KHZ, tracking_interval_s: intervalS }: Settings,
): (timeUnixS: number) => number {
  const spanKhz = (SCAN_TUNINGS - 1) * stepKhz;
  const [lowKhz, highKhz] = [1000 * band.low_mhz, 1000 * band.high_mhz];
  if (spanKhz > highKhz - lowKhz) {
    const cause = `${SCAN_TUNINGS} tunings ${stepKhz} kHz apart do not fit into the antenna's band`;
    throw new InputError(cause, { remedy: 'Lower ise_step_khz.' });
  }
  const middleKhz = 500 * (Math.min(...coveredMhz) + Math.max(...coveredMhz));
  const firstKhz = Math.round(Math.max(lowKhz, Math.min(middleKhz - spanKhz / 2, highKhz - spanKhz)));
  return (timeUnixS) => {
    const record = Math.round((timeUnixS - start_unix_s) / intervalS);
    return (firstKhz + stepKhz * (record - SCAN_TUNINGS * Math.floor(record / SCAN_TUNINGS))) / 1000;
  };
}

/** The second field of a raw file's name has no published meaning, and holds the pass's number. */
export function passiveFileName(pass: ScheduledPass, number: number, { format, tracking }: Settings): string {
  const [date, time] = formatUtc(pass.start_unix_s).replace(/[-:]/g, '').split('T');
  const serial = String(number).padStart(4, '0');
  if (format === 'irkutsk-text') return `${date}_NR_${serial}.dat`;
  const source = (tracking && SOURCE_CODES[pass.source]) || 0;
  return `${date}_${time.slice(0, 4)}_00${source}_${serial}_002_00${Number(tracking)}.ISE`;
}
