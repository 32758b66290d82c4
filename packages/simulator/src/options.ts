import { scheduledPassSchema, sourceReferencesSchema } from '@driftbeam/core';
import { z } from 'zod';

const positive = z.number().positive();
const upTo = (most: number): z.ZodNumber => z.number().min(0).max(most);
const eitherWay = (most: number): z.ZodNumber => z.number().min(-most).max(most);
const count = (most: number): z.ZodNumber => z.number().int().min(0).max(most);
const passNumber = z.number().int().min(1);

const schedule = {
  sources: sourceReferencesSchema.optional().describe('By default the fixed catalogue sources that are in reach'),
  date: z.iso.date().default('2025-01-01').describe('The first day, UTC'),
  days: count(10_000).min(1).optional().describe('Daily transits of each source; by default 1'),
  passes: count(100_000).min(1).optional().describe('Passes in all, in place of days'),
  channels: count(1000).min(1).default(22).describe('Channels of a frequency-scanned pass'),
  raster_mhz: z
    .number()
    .min(0.0001)
    .default(1 / 64)
    .describe('Those channels are multiples of this'),
  frequencies_mhz: z.array(positive).min(1).optional().describe('Channels of a pointed antenna'),
  drift_offsets_widths: z.array(eitherWay(5)).min(1).default([0, -0.5, 0.5]).describe('Drifts of a steerable antenna'),
  reverse_passes: z.array(passNumber).default([]).describe('Numbers of the passes fed from the other end'),
  schedule: z.array(scheduledPassSchema).min(1).optional().describe('The passes themselves, in place of the above'),
};

/** What is left unset is drawn from the antenna's seed. */
const antenna = {
  antenna_seed: z.number().int().optional().describe('Seed of the aperture, law and channel gains; by default `seed`'),
  scan_width_deg: positive.max(30).optional().describe('At the reference frequency; by default near the nominal one'),
  cross_width_deg: positive.max(30).optional().describe('Likewise'),
  scan_offset_deg: eitherWay(10).optional().describe("Of a pointed antenna's peak"),
  cross_offset_deg: eitherWay(10).optional().describe("Lean of the horn, or offset of a pointed antenna's peak"),
  line_decay_np: upTo(3).optional().describe('Fall of the traveling wave from the first slot to the last'),
  edge_taper: upTo(1).optional().describe('Share of the field lost at the edge of the horn or the dish'),
  quadratic_phase_rad: eitherWay(1).optional().describe('Phase error at the edge: defocus'),
  cubic_phase_rad: eitherWay(1).optional().describe('Phase error at the edge: coma, which makes sidelobes lopsided'),
  law_deviation_deg: upTo(3).default(1).describe('Largest departure of the law through a quadratic change of k_str'),
  law_ripple_deg: upTo(0.5).default(0).describe('Amplitude of a slow wave on the law'),
  law_shift_deg: eitherWay(5).default(0).describe('Constant added to the law'),
  turn_error_deg: eitherWay(5).default(0).describe("True turn less the description's"),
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
});

export type Levels = z.output<typeof levels>;

const CONDITIONS: Record<'quiet' | 'rough', Levels> = {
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
  },
};

const disturbances = {
  seed: z.number().int().default(1).describe('Seed of the disturbances'),
  conditions: z.enum(['quiet', 'rough']).default('quiet').describe('Preset for the levels that are not set'),
  ...levels.partial().shape,
  source_excess: positive.optional().describe('Peak over background; by default 4 for cyg-a and cas-a, otherwise 1'),
  scintillation_time_s: positive.default(30).describe('Correlation time'),
  scintillation_common: upTo(1).default(0.8).describe('Share of its variance that all channels have in common'),
  background_index: eitherWay(5).default(-2.5).describe('Spectral index of the background'),
  ionosphere_arcmin: upTo(60).default(0).describe('Rms shift of each pass, in scan and in cross'),
  clock_error: z
    .strictObject({
      pass: passNumber.describe('Number of the pass, from 1'),
      seconds: eitherWay(86_400).describe('How far its clock is ahead'),
    })
    .optional()
    .describe('Added to the stamps of one pass'),
};

export const simulationOptions = z
  .strictObject({ ...schedule, ...antenna, ...disturbances })
  .refine(({ days, passes }) => !(days && passes), { path: ['passes'], message: 'give days or passes, not both' });

export type SimulationOptions = z.output<typeof simulationOptions>;

/** The options with the preset's levels and the antenna's seed filled in. */
export type Settings = Omit<SimulationOptions, keyof Levels> & Levels & { antenna_seed: number };

export function settingsOf(options: SimulationOptions): Settings {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  return { ...CONDITIONS[options.conditions], antenna_seed: options.seed, ...given } as Settings;
}
