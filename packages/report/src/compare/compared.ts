import { check, InputError } from '@driftbeam/core';
import { z } from 'zod';
import {
  BEAM_FIGURES,
  type BeamFigureName,
  OPTIONAL_BEAM_FIGURES,
  type OptionalBeamFigureName,
} from '../calibration/types';

const sigma = z.number().nonnegative().nullish();
const frequency = z.number().positive();
const figure = z.object({
  value: z.number().nullable(),
  sigma,
  sigma_repeat: sigma,
  held: z.boolean().optional(),
  reason: z.string().optional(),
});
const band = z.object({
  reference_frequency_mhz: frequency,
  low_mhz: frequency,
  high_mhz: frequency,
  ...(Object.fromEntries(BEAM_FIGURES.map((name) => [name, figure])) as Record<BeamFigureName, typeof figure>),
  ...(Object.fromEntries(OPTIONAL_BEAM_FIGURES.map((name) => [name, figure.optional()])) as Record<
    OptionalBeamFigureName,
    z.ZodOptional<typeof figure>
  >),
});
const lawPoint = z.object({
  frequency_mhz: frequency,
  scan_deg: z.number().nullable(),
  sigma_deg: sigma,
  sigma_repeat_deg: sigma,
  observed: z.boolean(),
});
const ascending = (table: { frequency_mhz: number }[]): boolean =>
  table.every((point, i) => i === 0 || point.frequency_mhz >= table[i - 1].frequency_mhz);

const schema = z.object({
  format: z.literal(1),
  method: z.string(),
  simulated: z.boolean().optional(),
  antenna: z.object({ name: z.string(), kind: z.enum(['frequency-scanned', 'pointed']) }),
  scan_law: z.object({
    table: z.array(lawPoint).refine(ascending, 'the frequencies must ascend'),
    temperature: z.object({ reference_c: z.number(), deg_per_kelvin: figure }).optional(),
  }),
  orientation: z.object({ turn_deg: figure, tilt_deg: figure }),
  bands: z.array(band).min(1),
  passes: z.array(z.object({ source: z.string(), start_utc: z.string().nullish(), end_utc: z.string().nullish() })),
  warnings: z.array(z.object({ code: z.string() })),
  provenance: z.object({
    inputs: z.array(z.object({ sha256: z.string(), kind: z.string().optional() })).optional(),
    antenna: z.looseObject({ turn_sigma_deg: sigma }).optional(),
  }),
});

/** What a comparison reads of a calibration, and the place that it came from. */
export type Compared = z.infer<typeof schema> & { path: string };
export type ComparedBand = z.infer<typeof band>;
export type ComparedFigure = z.infer<typeof figure>;

/** Checks the parsed content of a calibration.json. */
export function checkCompared(value: unknown, path: string): Compared {
  try {
    return { ...check(schema, { value, locate: () => ({}) }, 'it'), path };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const remedy = 'Name a result folder, or its calibration.json. If a later driftbeam wrote it, use that version.';
    throw new InputError(`this is not a calibration of format 1: ${error.reason}`, { file: path, remedy });
  }
}

export const sourcesOf = ({ passes }: Compared): string[] => [...new Set(passes.map((pass) => pass.source))].sort();

/** An input with a kind is a sky map or a weather file. */
export const recordingHashes = ({ provenance }: Compared): string[] =>
  (provenance.inputs ?? []).filter(({ kind }) => !kind).map(({ sha256 }) => sha256);

export const hasSinglePass = ({ warnings }: Compared): boolean => warnings.some(({ code }) => code === 'single-pass');
