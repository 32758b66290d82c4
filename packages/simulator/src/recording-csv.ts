import type { Samples } from './record-pass';

/** A row for each time and frequency, with a column of power for each receiver. */
export function recordingCsv(samples: Samples): string {
  const {
    time_unix_s,
    frequency_mhz,
    power,
    receiver,
    tuning_mhz,
    pointing_azimuth_deg: azimuth,
    pointing_elevation_deg: elevation,
  } = samples;
  const powers = receiver?.values.map((name) => `power_${name}`) ?? ['power'];
  const lines = [
    `time,frequency_mhz,${tuning_mhz ? 'tuning_mhz,' : ''}${powers.join(',')}${azimuth ? ',azimuth_deg,elevation_deg' : ''}`,
  ];
  let minute = { count: NaN, text: '' };
  for (let row = 0; row < power.length; row += powers.length) {
    const timeMs = Math.round(time_unix_s[row] * 1000);
    const count = Math.floor(timeMs / 60_000);
    // Formatting a date costs more than the rest of the row.
    if (count !== minute.count) minute = { count, text: new Date(timeMs).toISOString().slice(0, 17) };
    const seconds = (timeMs - 60_000 * count) / 1000;
    let line = `${minute.text}${seconds < 10 ? '0' : ''}${seconds}Z,${frequency_mhz[row]}`;
    if (tuning_mhz) line += `,${tuning_mhz[row]}`;
    for (let i = 0; i < powers.length; i++) line += `,${Math.round(power[row + i] * 1e6) / 1e6}`;
    if (azimuth && elevation) line += `,${azimuth[row].toFixed(7)},${elevation[row].toFixed(7)}`;
    lines.push(line);
  }
  return `${lines.join('\n')}\n`;
}
