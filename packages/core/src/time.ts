/** Unix time counts no leap seconds, so every day is this long. */
export const DAY_S = 86_400;

/** Unix seconds as ISO 8601 UTC, to the second. */
export function formatUtc(timeUnixS: number): string {
  return new Date(Math.round(timeUnixS) * 1000).toISOString().replace('.000Z', 'Z');
}
