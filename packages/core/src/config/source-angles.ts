// Angles typed as text. Each parser gives NaN for text that it cannot take in exactly one way.
const NUMBER = String.raw`(\d+(?:\.\d*)?)`;
const MINUTES_SECONDS = String.raw`(?:${NUMBER}\s*[m'′]\s*(?:${NUMBER}\s*(?:s|"|″|'')?)?)?`;
const HOURS = new RegExp(String.raw`^${NUMBER}\s*h\s*${MINUTES_SECONDS}$`, 'i');
const DEGREES = new RegExp(String.raw`^${NUMBER}\s*(?:deg|d|°)\s*${MINUTES_SECONDS}$`, 'i');
const UNMARKED = new RegExp(String.raw`^${NUMBER}(?:[:\s]+${NUMBER}(?:[:\s]+${NUMBER})?)?$`);

function sexagesimal(pattern: RegExp, text: string): number {
  const parts = (pattern.exec(text) ?? [])
    .slice(1)
    .filter((part) => part !== undefined)
    .map(Number);
  const sound = parts.every((part, i) => (i === 0 || part < 60) && (i === parts.length - 1 || Number.isInteger(part)));
  return parts.length > 0 && sound ? parts.reduce((sum, part, i) => sum + part / 60 ** i, 0) : NaN;
}

/** The unit must be written, since `19:59:28` and `19.99` are each a valid angle both in hours and in degrees. */
export function parseRightAscensionDeg(text: string): number {
  const bare = text.trim();
  const angleDeg = HOURS.test(bare) ? 15 * sexagesimal(HOURS, bare) : sexagesimal(DEGREES, bare);
  return angleDeg < 360 ? angleDeg : NaN;
}

/** The sign is taken from the text, so that `-00:30:00` is south. */
export function parseSignedDeg(text: string): number {
  const unsigned = text.trim().replace(/^[-+−–]\s*/, '');
  const angleDeg = sexagesimal(DEGREES.test(unsigned) ? DEGREES : UNMARKED, unsigned);
  return /^\s*[-−–]/.test(text) ? -angleDeg : angleDeg;
}

export function parseDeclinationDeg(text: string): number {
  const angleDeg = parseSignedDeg(text);
  return Math.abs(angleDeg) <= 90 ? angleDeg : NaN;
}
