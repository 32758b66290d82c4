import { z } from 'zod';
import { parseDeclinationDeg, parseRightAscensionDeg } from './source-angles';

const positive = z.number().positive();

/** A number passes the type check so that the complaint about it can be about its unit. */
const angleText = (parse: (text: string) => number, message: string): z.ZodType<string | number, string | number> =>
  z.union([z.string(), z.number()]).refine((value) => !Number.isNaN(parse(String(value))), { message });

const fields = z.strictObject({
  name: z.string().min(1).describe('Shown in results'),
  aliases: z.array(z.string().min(1)).optional().describe('Other names of the source'),
  body: z.literal('sun').optional().describe('A moving body, in place of a position'),
  ra_deg: z.number().min(0).lt(360).optional().describe('Right ascension'),
  dec_deg: z.number().min(-90).max(90).optional().describe('Declination'),
  ra: angleText(parseRightAscensionDeg, 'expected an angle below 24h with its unit, such as 19h59m28.4s or 299.868deg')
    .optional()
    .describe('Right ascension as text with units, such as 19h59m28.4s'),
  dec: angleText(parseDeclinationDeg, 'expected an angle within 90 degrees, such as +40d44m02s or -00:30:00')
    .optional()
    .describe('Declination as text, such as +40d44m02s or -00:30:00'),
  epoch: z
    .enum(['j2000', 'of-date'])
    .optional()
    .describe('j2000, the default, gets precession, nutation and aberration; of-date is used as it stands'),
  size_arcmin: z.number().min(0).optional().describe('Half-power width of the equivalent Gaussian'),
  centroid_sigma_arcsec: z
    .number()
    .min(0)
    .optional()
    .describe(
      'How far its centroid at 150 MHz may lie from that position, on each axis; by default a tenth of its size, or 180 for the Sun',
    ),
  flux_jy: positive.optional().describe('Flux density, the same at every frequency'),
  spectrum: z
    .strictObject({
      log_coefficients: z.array(z.number()).min(1).max(12).describe('a0, a1, ...'),
      valid_ghz: z
        .tuple([positive, positive])
        .refine(([low, high]) => low < high, { message: 'the lower frequency comes first' })
        .optional()
        .describe('Where the polynomial was fitted'),
    })
    .optional()
    .describe('log10(S / Jy) = sum of a_i log10(f / GHz)^i'),
  fading: z
    .strictObject({
      percent_per_year: z.number().lt(100).describe('Loss in each year'),
      since_year: z.number().describe('The year for which the flux is stated'),
    })
    .optional()
    .describe('Steady loss of flux, from the year for which it is stated'),
  diffuse_sky: z
    .strictObject({
      rms_k: z.array(positive).length(5).describe('At 408 MHz, in round beams of 1°, 2°, 5°, 10° and 30°'),
      spectral_index: z.number().min(-5).max(0).describe('Of that temperature, above 408 MHz'),
    })
    .optional()
    .describe("How much the Galaxy varies along the source's drift, for a plan with no sky map"),
});

export const sourceSchema = fields.superRefine((source, context) => {
  const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
  for (const [number, text] of [
    ['ra_deg', 'ra'],
    ['dec_deg', 'dec'],
  ] as const) {
    const given = [number, text].filter((key) => source[key] !== undefined);
    if (source.body && given.length > 0) refuse(given[0], 'a body takes its position from the ephemeris');
    else if (given.length > 1) refuse(text, `give ${number} or ${text}, not both`);
    else if (!source.body && given.length === 0) refuse(number, `give ${number}, or ${text} as text`);
  }
  if (source.flux_jy && source.spectrum) refuse('spectrum', 'give flux_jy or spectrum, not both');
  if (source.fading && !source.flux_jy && !source.spectrum) refuse('fading', 'it needs flux_jy or spectrum');
});

/** A source as a user writes it. */
export type SourceDescription = z.output<typeof sourceSchema>;

/** A description whose position, if it has one, is in degrees. */
export type Source = Omit<SourceDescription, 'ra' | 'dec' | 'body' | 'ra_deg' | 'dec_deg'> &
  ({ body: 'sun' } | { body?: undefined; ra_deg: number; dec_deg: number });

export function sourceOf({ ra, dec, body, ...rest }: SourceDescription): Source {
  if (body) return { ...rest, body };
  return {
    ...rest,
    ra_deg: rest.ra_deg ?? parseRightAscensionDeg(String(ra)),
    dec_deg: rest.dec_deg ?? parseDeclinationDeg(String(dec)),
  };
}
