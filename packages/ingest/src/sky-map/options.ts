import { z } from 'zod';
import { ingestOptions } from '../options';

export const skyMapOptions = z.strictObject({
  files: ingestOptions.shape.files,
  coordinates: z
    .enum(['galactic', 'j2000', 'b1950', 'ecliptic'])
    .optional()
    .describe("The map's coordinates, in place of what its header says or its bright plane shows"),
  ordering: z.enum(['ring', 'nested']).optional().describe("The order of a HEALPix map's pixels, in place of ORDERING"),
  frequency_mhz: z.number().positive().optional().describe("The survey's frequency, in place of the header's"),
  kelvin_per_unit: z.number().positive().optional().describe("The map's unit, in place of BUNIT or TUNIT"),
});

export type SkyMapOptions = Omit<z.infer<typeof skyMapOptions>, 'files'>;
export type Coordinates = NonNullable<SkyMapOptions['coordinates']>;

/** An option as it is typed on the command line, for remedies. */
export const setting = (option: keyof SkyMapOptions, value: string): string => `--set sky-map.${option}=${value}`;
