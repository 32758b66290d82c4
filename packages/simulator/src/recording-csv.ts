import type { Samples } from './samples';

/** Where a logger departs from the plain layout. */
export interface CsvStyle {
  comments?: string[];
  /** How far the stamps' zone is ahead of UTC. */
  zoneMinutes?: number;
  powerUnit?: string;
  pointingHeadings?: string;
}

function zoneSuffix(minutes: number): string {
  if (minutes === 0) return 'Z';
  return `${minutes < 0 ? '-' : '+'}${new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16)}`;
}

/** A row for each time and frequency, with a column of power for each receiver. Each line has its end. */
export function recordingCsv(samples: Samples, style: CsvStyle = {}): { heading: string; rows: string[] } {
  const { comments = [], zoneMinutes = 0, powerUnit, pointingHeadings = 'azimuth_deg,elevation_deg' } = style;
  const {
    time_unix_s,
    frequency_mhz,
    power,
    receiver,
    tuning_mhz,
    pointing_azimuth_deg: azimuth,
    pointing_elevation_deg: elevation,
  } = samples;
  const powers = (receiver?.values.map((name) => `power_${name}`) ?? ['power']).map((name) =>
    powerUnit ? `${name} (${powerUnit})` : name,
  );
  const columns = `time,frequency_mhz,${tuning_mhz ? 'tuning_mhz,' : ''}${powers.join(',')}${azimuth ? `,${pointingHeadings}` : ''}`;
  const zone = zoneSuffix(zoneMinutes);
  const rows: string[] = [];
  let minute = { count: NaN, text: '' };
  for (let row = 0; row < power.length; row += powers.length) {
    const timeMs = Math.round(time_unix_s[row] * 1000) + 60_000 * zoneMinutes;
    const count = Math.floor(timeMs / 60_000);
    // Formatting a date costs more than the rest of the row.
    if (count !== minute.count) minute = { count, text: new Date(timeMs).toISOString().slice(0, 17) };
    const seconds = (timeMs - 60_000 * count) / 1000;
    let line = `${minute.text}${seconds < 10 ? '0' : ''}${seconds}${zone},${frequency_mhz[row]}`;
    if (tuning_mhz) line += `,${tuning_mhz[row]}`;
    for (let i = 0; i < powers.length; i++) line += `,${Math.round(power[row + i] * 1e6) / 1e6}`;
    if (azimuth && elevation) line += `,${azimuth[row].toFixed(7)},${elevation[row].toFixed(7)}`;
    rows.push(`${line}\n`);
  }
  return { heading: `${comments.map((comment) => `# ${comment}\n`).join('')}${columns}\n`, rows };
}
