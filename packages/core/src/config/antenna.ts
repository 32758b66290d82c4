import { z } from 'zod';
import { foldPointing } from '../sky/fold-pointing';
import { parseSignedDeg } from './source-angles';

const positive = z.number().positive();

/** Degrees as a number, or as text such as -00:30:00 or 52d52m30s. */
const degrees = (low: number, high: number): z.ZodType<number, number | string> =>
  z
    .union([z.number(), z.string()])
    .transform((value) => (typeof value === 'string' ? parseSignedDeg(value) : value))
    .refine((value) => value >= low && value <= high, {
      message: `expected degrees from ${low} to ${high}, as a signed number or as text such as -00:30:00`,
    });

const site = z
  .strictObject({
    latitude_deg: degrees(-90, 90).describe('Geodetic, positive north'),
    longitude_deg: degrees(-360, 360).describe('Positive east'),
    height_m: z.number().min(-500).max(10_000).default(0).describe('Above sea level'),
  })
  .describe('Where the antenna stands');

const supportPointSchema = z.strictObject({
  frequency_mhz: positive.describe('A frequency at which the angle is known'),
  scan_deg: z.number().gt(-90).lt(90).describe("Scan angle of the beam's peak there, positive south"),
});

export const supportPointsSchema = z
  .array(supportPointSchema)
  .max(3)
  .refine((points) => new Set(points.map((point) => point.frequency_mhz)).size === points.length, {
    message: 'two support points have the same frequency',
  });

/** Near the mean at the surface, which runs from 260e-6 to 390e-6. */
export const USUAL_REFRACTIVITY = 300e-6;

const common = {
  name: z.string().min(1).describe('Shown in results'),
  site,
  refractivity: z
    .number()
    .min(0)
    .max(0.001)
    .default(USUAL_REFRACTIVITY)
    .describe('Refractive index of the air, less 1. The default counts as a guess, and any other value as known'),
  nominal_beam: z
    .strictObject({
      scan_width_deg: positive.max(180).describe('Along the scan plane'),
      cross_width_deg: positive.max(180).describe('Across the scan plane'),
    })
    .optional()
    .describe(
      'Rough half-power widths. They bound the search for transits, and stand in for a wide plane that the transits do not trace',
    ),
  ratings: z
    .strictObject({
      max_scan_width_deg: positive.optional().describe('The largest half-power width along the scan plane'),
      max_cross_width_deg: positive.optional().describe('The largest half-power width across it'),
      max_sidelobe_db: z.number().negative().optional().describe('The highest first sidelobe, relative to the peak'),
      gain: positive.optional().describe('The least gain, as a ratio'),
    })
    .default({})
    .describe('What the antenna is meant to achieve'),
};

const scanLaw = z
  .strictObject({
    slot_spacing_m: positive.describe('Distance d between the radiators'),
    speed_of_light_m_s: positive.default(299_792_458).describe('The value that the law was stated with'),
    ribs: z
      .strictObject({
        gap_m: positive.describe('Between two ribs'),
        thickness_m: positive.describe('Of a rib'),
        height_m: positive.describe('Of a rib'),
      })
      .optional()
      .describe('The ribbed slow-wave structure. Without it chi is 1, and k_str is the whole slow-wave factor'),
    k_str: z.array(z.number()).min(1).max(12).optional().describe('Nominal polynomial in MHz, highest power first'),
    support_points: supportPointsSchema
      .default([])
      .describe('Rated points of the law. Without k_str, the nominal law is the one through them'),
    temperature: z
      .strictObject({
        reference_c: z.number().min(-90).max(60).describe('The temperature of the air at which k_str holds'),
        deg_per_kelvin: z.number().min(-1).max(1).describe("The change of the forward feed's scan angle"),
      })
      .optional()
      .describe('How the law follows the weather'),
  })
  .refine((law) => law.k_str !== undefined || law.support_points.length > 0, {
    message: 'the nominal law needs k_str or support_points',
  })
  .describe('sin(scan) = k_str(f) chi(f) - wavelength / slot spacing');

const frequencyScanned = z.strictObject({
  kind: z.literal('frequency-scanned').describe('Frequency steers the beam along the long axis'),
  ...common,
  turn_deg: degrees(-360, 360).describe("The array azimuth: the turn of the long axis's north end, towards the west"),
  turn_sigma_deg: z
    .number()
    .min(0)
    .max(5)
    .default(0.3)
    .describe('How well turn_deg is known. The default is the rms error of rounding to a whole degree'),
  tilt_deg: degrees(-90, 90).describe('Of the normal about the long axis, towards the west'),
  band: z
    .strictObject({ low_mhz: positive.describe('Lower edge'), high_mhz: positive.describe('Upper edge') })
    .refine((band) => band.low_mhz < band.high_mhz, { message: 'low_mhz must be below high_mhz' })
    .describe('The frequencies over which the law is given'),
  reference_frequency_mhz: positive.describe('Where widths are stated'),
  reversible: z.boolean().default(false).describe('Whether it can be fed from the other end, which mirrors the beam'),
  scan_law: scanLaw,
});

const pointed = z.strictObject({
  kind: z.literal('pointed').describe("The beam's direction does not depend on frequency"),
  ...common,
  mount: z
    .enum(['equatorial', 'alt-az'])
    .default('equatorial')
    .describe('Cross and scan run east and south on the sky, or along azimuth and down in elevation'),
  pointing: z
    .strictObject({
      azimuth_deg: degrees(-360, 360).describe('From north through east'),
      elevation_deg: degrees(-10, 180).describe('Above the horizon. Over 90 is past the zenith'),
    })
    .overwrite((written) => {
      const [azimuth_deg, elevation_deg] = foldPointing(written.azimuth_deg, written.elevation_deg);
      return { azimuth_deg, elevation_deg };
    })
    .optional()
    .describe('The boresight, for recordings that have no pointing columns'),
  reference_frequency_mhz: positive
    .optional()
    .describe('Where widths are stated; by default the middle of the channels'),
});

export const antennaSchema = z.discriminatedUnion('kind', [frequencyScanned, pointed]);

export type Antenna = z.output<typeof antennaSchema>;
export type Site = z.output<typeof site>;
export type ScanLawDescription = z.output<typeof scanLaw>;
export type SupportPoint = z.output<typeof supportPointSchema>;

/** An antenna less what only a report shows. */
export type ScannedGeometry = Omit<z.output<typeof frequencyScanned>, 'name' | 'ratings'>;
export type PointedGeometry = Omit<z.output<typeof pointed>, 'name' | 'ratings'>;
export type Geometry = ScannedGeometry | PointedGeometry;

export function geometryOf(antenna: Antenna): Geometry {
  const geometry: Geometry & Partial<Pick<Antenna, 'name' | 'ratings'>> = { ...antenna };
  delete geometry.name;
  delete geometry.ratings;
  return geometry;
}
