// The radio Sun: how large its disc is, and how far its centroid strays.
const { cos, log, log10, max, PI } = Math;

const YEAR_S = 365.25 * 86_400;
const OPTICAL_DIAMETER_AT_1_AU_DEG = 0.53313;
const EARTH_ECCENTRICITY = 0.0167;
/** 2000-01-04, near enough for a distance that changes by 3 % in half a year. */
const PERIHELION_UNIX_S = 946_944_000;
/**
 * The radio diameter over the optical one, a rule for L to Ka band: equation 14 of Morgan, "Determination of Earth
 * Station Antenna G/T Using the Sun or the Moon as an RF Source" (SSC18-X-05), as public code transcribes it. Carried
 * down to 25 MHz it gives 48′, where the UTR-2 telescope measured 50′ by 42′ (doi:10.1007/s11207-018-1316-3).
 */
const RATIO_AT_1_GHZ = 1.24;
const RATIO_PER_DECADE = -0.162;
/** A working value for the top of the chromosphere, which is the limb at millimetre wavelengths. */
const LEAST_RATIO = 1.02;
/**
 * Working values: the share of the flux that active regions and noise storms give in a middling year, from about a half
 * at metres to 1 % at 35 GHz, times a lever of 6′ to 8′ on each axis.
 */
const CENTROID_SIGMAS = [
  { mhz: 150, arcsec: 180 },
  { mhz: 1400, arcsec: 72 },
  { mhz: 3000, arcsec: 60 },
  { mhz: 10_000, arcsec: 20 },
  { mhz: 35_000, arcsec: 5 },
];

export function sunDiameterDeg(frequencyMhz: number, timeUnixS: number): number {
  const distanceAu = 1 - EARTH_ECCENTRICITY * cos((2 * PI * (timeUnixS - PERIHELION_UNIX_S)) / YEAR_S);
  const ratio = max(LEAST_RATIO, RATIO_AT_1_GHZ + RATIO_PER_DECADE * log10(frequencyMhz / 1000));
  return (ratio * OPTICAL_DIAMETER_AT_1_AU_DEG) / distanceAu;
}

/** On each axis. A power law between the listed frequencies, and constant beyond them. */
export function sunCentroidSigmaDeg(frequencyMhz: number): number {
  const below = CENTROID_SIGMAS.findLast(({ mhz }) => mhz <= frequencyMhz) ?? CENTROID_SIGMAS[0];
  const above = CENTROID_SIGMAS.find(({ mhz }) => mhz > frequencyMhz) ?? below;
  const share = above === below ? 0 : log(frequencyMhz / below.mhz) / log(above.mhz / below.mhz);
  return (below.arcsec * (above.arcsec / below.arcsec) ** share) / 3600;
}
