import type { Samples } from '../samples';

/** A pass as the radar's older text files have it. The columns whose meaning is not published hold 0. */
export function textFile({ time_unix_s, frequency_mhz, power }: Samples): string {
  const lines: string[] = [];
  for (let upper = 0; upper < power.length; upper += 2) {
    const date = new Date(1000 * time_unix_s[upper]).toISOString().slice(0, 10).replaceAll('-', ' ');
    const hour = ((time_unix_s[upper] % 86_400) / 3600).toFixed(7);
    const powers = [power[upper], power[upper + 1]].map((value) => `0 0 0 ${value.toFixed(6)}`);
    lines.push(`${date} ${hour} ${Math.round(1000 * frequency_mhz[upper])} ${powers.join(' ')}\n`);
  }
  return lines.join('');
}
