import {
  GRID_READINGS,
  PATTERN_REACH_WIDTHS,
  PATTERN_SPACING_WIDTHS,
  PATTERNS,
  scheduledPassSchema,
  sourceReferencesSchema,
} from '@driftbeam/core';
import { z } from 'zod';
import { faultSchema } from './faults/kinds';

const positive = z.number().positive();
const upTo = (most: number): z.ZodNumber => z.number().min(0).max(most);
const eitherWay = (most: number): z.ZodNumber => z.number().min(-most).max(most);
const count = (most: number): z.ZodNumber => z.number().int().min(0).max(most);
const orDrawn = (range: z.ZodNumber): z.ZodUnion<[z.ZodNumber, z.ZodLiteral<'drawn'>]> =>
  z.union([range, z.literal('drawn')]);
const passNumber = z.number().int().min(1);

const schedule = {
  sources: sourceReferencesSchema.optional().describe('By default the fixed catalogue sources that are in reach'),
  date: z.iso.date().default('2025-01-01').describe('The first day, UTC'),
  days: count(10_000).min(1).optional().describe('Daily transits of each source; by default 1'),
  passes: count(100_000).min(1).optional().describe('Passes in all, in place of days'),
  days_between: count(1000).min(1).default(1).describe('From one transit of a source to the next that is recorded'),
  channels: count(1000).min(1).default(22).describe('Channels of a frequency-scanned pass'),
  raster_mhz: z
    .number()
    .min(0.0001)
    .default(1 / 64)
    .describe('Those channels are multiples of this'),
  frequencies_mhz: z.array(positive).min(1).optional().describe('Channels of a pointed antenna'),
  drift_offsets_widths: z.array(eitherWay(5)).min(1).default([0, -0.5, 0.5]).describe('Drifts of a steerable antenna'),
  pattern: z.enum(PATTERNS).optional().describe('How a steerable antenna covers the source; by default drifts'),
  hour_angles_h: z
    .array(eitherWay(11))
    .min(1)
    .optional()
    .describe('The drifts or the pattern are repeated about each; by default once, at culmination'),
  samples_per_width: z
    .number()
    .min(2)
    .max(1000)
    .optional()
    .describe("On each of a pointed antenna's channels; by default 40, or 10 in a raster"),
  reach_widths: z
    .number()
    .min(0.5)
    .max(10)
    .optional()
    .describe(`From the centre of a cross, raster or grid to its edge; by default ${PATTERN_REACH_WIDTHS}`),
  spacing_widths: z
    .number()
    .min(0.05)
    .max(2)
    .optional()
    .describe(`Between the rows of a raster or the points of a grid; by default ${PATTERN_SPACING_WIDTHS}`),
  one_way: z.boolean().optional().describe('The rows of a raster or grid all run the same way, in place of a zigzag'),
  grid_readings: count(1000).min(1).optional().describe(`Of each channel at each point; by default ${GRID_READINGS}`),
  reverse_passes: z.array(passNumber).default([]).describe('Numbers of the passes fed from the other end'),
  tracking: z
    .boolean()
    .default(false)
    .describe('One tuning follows the source, with FFT bins about it, in place of channels'),
  tracking_bins: count(1024).min(1).default(20).describe('Bins of each spectrum'),
  tracking_bin_khz: z.number().min(0.1).default(37.5).describe('From one bin to the next'),
  tracking_interval_s: z.number().min(0.01).max(600).default(20).describe('From one spectrum to the next'),
  schedule: z.array(scheduledPassSchema).min(1).optional().describe('The passes themselves, in place of the above'),
};

export const FORMATS = ['csv', 'ise', 'irkutsk-text'] as const;
/** A raw record's spectrum is worked out on these bins, which span the filter. The radar itself writes far more records. */
const RAW_RECORDS = { tracking_bins: 51, tracking_bin_khz: 1000 / 64, tracking_interval_s: 2 };

const files = {
  format: z
    .enum(FORMATS)
    .optional()
    .describe("Of the files that the command writes: csv by default, or the Irkutsk radar's raw or text passive files"),
  ise_record_interval_s: z
    .number()
    .min(0.01)
    .max(60)
    .optional()
    .describe(`From one raw record to the next; by default ${RAW_RECORDS.tracking_interval_s}`),
  ise_step_khz: z.number().int().min(1).optional().describe('Between the 11 tunings of a raw scan; by default 75'),
};

/** A working value: two horns and a switch balanced to 0.2 dB. */
export const SWITCHED_OFFSET = 0.05;

/** What is left unset is drawn from the antenna's seed. */
const antenna = {
  antenna_seed: z
    .number()
    .int()
    .optional()
    .describe("Seed of the aperture, law, gains, sources' centroids and sky; by default `seed`"),
  scan_width_deg: positive.max(30).optional().describe('At the reference frequency; by default near the nominal one'),
  cross_width_deg: positive.max(30).optional().describe('Likewise'),
  scan_offset_deg: eitherWay(10).optional().describe("Of a pointed antenna's peak"),
  cross_offset_deg: eitherWay(10).optional().describe("Lean of the horn, or offset of a pointed antenna's peak"),
  line_decay_np: upTo(3).optional().describe('Fall of the traveling wave from the first slot to the last'),
  edge_taper: upTo(1).optional().describe('Share of the field lost at the edge of the horn or the dish'),
  quadratic_phase_rad: eitherWay(1).optional().describe('Phase error at the edge: defocus'),
  cubic_phase_rad: eitherWay(1).optional().describe('Phase error at the edge: coma, which makes sidelobes lopsided'),
  coma_angle_deg: eitherWay(360).optional().describe("Direction of a dish's coma, from cross towards scan"),
  blockage: upTo(0.5).optional().describe("Share of a dish's diameter that is blocked at its centre; by default 0"),
  major_width_deg: positive.max(30).optional().describe("Of a dish's half-power ellipse, in place of the two widths"),
  minor_width_deg: positive.max(30).optional().describe('Likewise'),
  position_angle_deg: eitherWay(360).optional().describe('Of its major axis, from cross towards scan'),
  throw_deg: positive.max(30).optional().describe('Makes a switched pair, with a second beam this far from the first'),
  throw_angle_deg: eitherWay(360).optional().describe('Where that beam lies, from cross towards scan; by default 0'),
  switched_offset: eitherWay(1)
    .optional()
    .describe(`Share of the background left in a pair's difference; by default ${SWITCHED_OFFSET}`),
  law_deviation_deg: upTo(3).default(1).describe('Largest departure of the law through a quadratic change of k_str'),
  law_ripple_deg: upTo(0.5).default(0).describe('Amplitude of a slow wave on the law'),
  law_shift_deg: eitherWay(5).default(0).describe('Constant added to the law'),
  turn_error_deg: eitherWay(5).default(0).describe("True turn less the description's"),
  width_exponent: eitherWay(10)
    .default(1)
    .describe("A fan's scan width, or both widths of a dish, go as the wavelength to this power"),
  half_horns: z
    .boolean()
    .default(false)
    .describe('Records the two halves of the horn, as the receivers upper and lower'),
};

const mount = {
  lag_s: eitherWay(600).optional().describe("How far a pointed antenna's power lags its stamps and pointing"),
  pointing_every_rows: count(100_000)
    .min(1)
    .optional()
    .describe('The pointing is polled this often, and repeated between'),
  encoder_step_deg: positive.max(10).optional().describe('The logged azimuth and elevation are rounded to this'),
  parked_s: count(3600).min(1).optional().describe('A recording starts with this long at the stow position'),
  slewing_rows: z.boolean().optional().describe('Rows are also taken while the antenna slews'),
};

/** The swings are those of Irkutsk, where the beam moves by a third of its width in a day and by all of it in a year. */
const weather = {
  law_deg_per_kelvin: eitherWay(0.1)
    .default(0)
    .describe("Change of the forward feed's scan angle with the air's temperature"),
  law_reference_c: eitherWay(60).default(0).describe('Temperature at which the true law is stated'),
  air_mean_c: eitherWay(40).default(0).describe("The year's mean temperature"),
  air_yearly_k: upTo(30).default(20).describe('Amplitude of its yearly course'),
  air_daily_k: upTo(15).default(7).describe('Amplitude of its daily course'),
};

/** Working values. From 408 to 158 MHz, the structure and the index together depart from a map by 13 % rms. */
const SKY_DEFAULTS = { sky_structure: 0.1, sky_index_sigma: 0.08, receiver_k: 200 };
export const SKY_OPTIONS = Object.keys(SKY_DEFAULTS) as (keyof typeof SKY_DEFAULTS)[];

const sky = {
  sun_disc: z
    .boolean()
    .optional()
    .describe('A dish sees the Sun as a uniform disc, in place of its equivalent Gaussian'),
  made_up_sky: z.boolean().default(false).describe('A diffuse sky with a made-up Galaxy, in place of a sky map'),
  sky_structure: upTo(1)
    .optional()
    .describe(`Rms share of the sky's brightness that no map holds; by default ${SKY_DEFAULTS.sky_structure}`),
  sky_index_sigma: upTo(0.5)
    .optional()
    .describe(`Rms change of its spectral index from place to place; by default ${SKY_DEFAULTS.sky_index_sigma}`),
  receiver_k: upTo(1e6)
    .optional()
    .describe(`Noise temperature of the receiver under that sky; by default ${SKY_DEFAULTS.receiver_k}`),
};

const levels = z.object({
  noise: upTo(0.2).describe('Radiometer noise: rms share of the power'),
  scintillation: upTo(1).describe("Rms share of the source's power"),
  spikes: upTo(0.5).describe('Share of the samples that a spike hits'),
  bursts: count(100).describe('Bursts of interference in a pass'),
  gain_ripple: upTo(0.5).describe('Rms difference in gain between channels'),
  gain_drift: upTo(0.2).describe('Rms slow change of gain in a pass'),
  background_change: upTo(0.3).describe('Largest slope and curvature of the background in a pass'),
  dead_channels: count(1000).describe('In each pass'),
  saturated_channels: count(1000).describe('In each pass'),
  gaps: count(10).describe('Breaks in each pass, each of 2 % of its length'),
  scintillation_common: upTo(1).describe("Share of the scintillation's variance that all channels have in common"),
  shift_arcsec: upTo(3600).describe(
    "The ionosphere's rms shift of each pass on each axis, at 158 MHz; it goes as 1/f²",
  ),
  wander_arcsec: orDrawn(upTo(3600)).describe('Its rms wander within a pass on each axis, at 154 MHz; it goes as 1/f²'),
  centroid_error: upTo(100).describe(
    "Rms error of each source's position on each axis, in units of its centroid's sigma",
  ),
  ut1_minus_utc_s: orDrawn(eitherWay(0.9)).describe('True UT1 less UTC'),
  refractivity: orDrawn(upTo(0.001)).optional().describe("The true one, in place of the description's"),
});

export type Levels = z.output<typeof levels>;

const EXACT_POSITIONS = { shift_arcsec: 0, wander_arcsec: 0, centroid_error: 0, ut1_minus_utc_s: 0 };

const CONDITIONS: Record<'quiet' | 'rough' | 'real', Levels> = {
  quiet: {
    noise: 0.005,
    scintillation: 0.02,
    spikes: 0,
    bursts: 0,
    gain_ripple: 0.03,
    gain_drift: 0.003,
    background_change: 0.1,
    dead_channels: 0,
    saturated_channels: 0,
    gaps: 0,
    scintillation_common: 0.8,
    ...EXACT_POSITIONS,
  },
  rough: {
    noise: 0.005,
    scintillation: 0.12,
    spikes: 0.01,
    bursts: 2,
    gain_ripple: 0.08,
    gain_drift: 0.015,
    background_change: 0.15,
    dead_channels: 1,
    saturated_channels: 0,
    gaps: 1,
    scintillation_common: 0.8,
    ...EXACT_POSITIONS,
  },
  real: {
    noise: 0.005,
    scintillation: 0.06,
    spikes: 0.004,
    bursts: 1,
    gain_ripple: 0.05,
    gain_drift: 0.008,
    background_change: 0.1,
    dead_channels: 0,
    saturated_channels: 0,
    gaps: 1,
    // Weak scintillation hardly differs over the 1 % of bandwidth that a pass takes.
    scintillation_common: 0.99,
    // A gradient of 0.75 TECU in 100 km.
    shift_arcsec: 25,
    wander_arcsec: 'drawn',
    centroid_error: 1,
    ut1_minus_utc_s: 'drawn',
    refractivity: 'drawn',
  },
};

const disturbances = {
  seed: z.number().int().default(1).describe('Seed of the disturbances'),
  conditions: z.enum(['quiet', 'rough', 'real']).default('quiet').describe('Preset for the levels that are not set'),
  ...levels.partial().shape,
  source_excess: positive
    .optional()
    .describe(
      'Peak over background; by default 4 for cyg-a and cas-a, otherwise 1, or under a diffuse sky what the flux gives',
    ),
  no_source: z.boolean().optional().describe('The passes are recorded as planned, but the source is not there'),
  gain_walk: upTo(1).optional().describe('Rms change of gain over a pass, as a random walk'),
  scintillation_time_s: positive.default(30).describe('Correlation time of the scintillation'),
  background_index: eitherWay(5).default(-2.5).describe('Spectral index of the background'),
  ionosphere_arcmin: upTo(60)
    .default(0)
    .describe('Rms shift of each pass, in scan and in cross, the same at every frequency'),
  clock_error: z
    .strictObject({
      pass: passNumber.describe('Number of the pass, from 1'),
      seconds: eitherWay(86_400).describe('How far its clock is ahead'),
    })
    .optional()
    .describe('Added to the stamps of one pass'),
  faults: z.array(faultSchema).max(100).optional().describe('What goes wrong in the files that the command writes'),
};

export const simulationOptions = z
  .strictObject({ ...schedule, ...files, ...antenna, ...mount, ...weather, ...sky, ...disturbances })
  .refine(({ days, passes }) => !(days && passes), { path: ['passes'], message: 'give days or passes, not both' });

export type SimulationOptions = z.output<typeof simulationOptions>;

/** The options with the preset's levels and the antenna's seed filled in. */
export type Settings = Omit<SimulationOptions, keyof Levels> & Levels & typeof SKY_DEFAULTS & { antenna_seed: number };

export function settingsOf(options: SimulationOptions): Settings {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const { format = 'csv', ise_record_interval_s: tracking_interval_s = RAW_RECORDS.tracking_interval_s } = options;
  return {
    ...CONDITIONS[options.conditions],
    ...SKY_DEFAULTS,
    antenna_seed: options.seed,
    ...given,
    ...(format !== 'csv' && { half_horns: true }),
    ...(format === 'ise' && { ...RAW_RECORDS, tracking_interval_s }),
  } as Settings;
}
