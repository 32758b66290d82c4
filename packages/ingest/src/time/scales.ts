// Uniform time scales, and how far each is ahead of UTC.

export const UNIFORM_SCALES = ['TAI', 'GPS', 'TT'] as const;
export const SIDEREAL_SCALES = ['LST', 'LMST', 'GST', 'GMST'] as const;
export type UniformScale = (typeof UNIFORM_SCALES)[number];
export type SiderealScale = (typeof SIDEREAL_SCALES)[number];
export type Scale = 'UTC' | UniformScale | SiderealScale;

/** The months that began after a leap second, from IERS Bulletin C. TAI - UTC was 10 s before the first. */
const LEAP_MONTHS = `1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 1983-07
  1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01`;
const LEAPS_UNIX_S = LEAP_MONTHS.split(/\s+/).map((month) => Date.parse(`${month}-01`) / 1000);
/** By the definitions of GPS time and of Terrestrial Time. */
const AHEAD_OF_TAI_S: Record<UniformScale, number> = { TAI: 0, GPS: -19, TT: 32.184 };

export function taiMinusUtcS(unixS: number): number {
  let leaps = LEAPS_UNIX_S.length;
  while (leaps > 0 && unixS < LEAPS_UNIX_S[leaps - 1]) leaps--;
  return 10 + leaps;
}

/** `readingS` is the scale's own date and time, as seconds since its 1970. */
export function aheadOfUtcS(scale: UniformScale, readingS: number): number {
  const taiS = readingS - AHEAD_OF_TAI_S[scale];
  return AHEAD_OF_TAI_S[scale] + taiMinusUtcS(taiS - taiMinusUtcS(taiS));
}

export const isUniform = (scale?: Scale): scale is UniformScale => UNIFORM_SCALES.some((one) => one === scale);
export const isSidereal = (scale?: Scale): scale is SiderealScale => SIDEREAL_SCALES.some((one) => one === scale);
