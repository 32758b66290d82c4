// The check of beam-model.json, and its rows as the tables held them.
import { isWholeShape, modelOf } from '@driftbeam/beam-model';
import {
  antennaSchema,
  check,
  type ColumnSpec,
  InputError,
  K_STR,
  LAW,
  type Row,
  SHAPE,
  SOLUTION,
  type TableSpec,
} from '@driftbeam/core';
import { z } from 'zod';

const FORMAT = 1;
const REMEDY = 'Run the calibration again to write it anew.';

function cellSchema({ type }: ColumnSpec): z.ZodType {
  if (type === 'text') return z.string();
  if (type === 'bool') return z.boolean();
  return z
    .number()
    .nullable()
    .transform((value) => value ?? NaN);
}

function rowsOf<S extends TableSpec>(spec: S, stricter: Record<string, z.ZodType> = {}): z.ZodType<Row<S>[]> {
  const cells = Object.entries(spec.columns).map(([name, column]) => {
    const schema = stricter[name] ?? cellSchema(column);
    return [name, column.optional ? schema.optional() : schema];
  });
  return z.array(z.object(Object.fromEntries(cells))) as z.ZodType as z.ZodType<Row<S>[]>;
}

const positive = z.number().positive();

const schema = z
  .object({
    antenna: antennaSchema,
    solution: rowsOf(SOLUTION, { band_mhz: positive, low_mhz: positive, high_mhz: positive }),
    k_str: rowsOf(K_STR, { exponent: z.int(), coefficient: z.number() }),
    law: rowsOf(LAW, { frequency_mhz: positive }),
    shape: rowsOf(SHAPE, {
      form: z.enum(['spline', 'log-spline', 'gaussian', 'unmeasured', 'round']),
      start: z.number(),
      step: positive,
      coefficient: z.number(),
    }),
  })
  .refine(({ solution }) => solution.length > 0, { message: 'it has no band' })
  .refine(({ antenna, k_str, law }) => !modelOf(antenna).law || (k_str.length > 0 && law.length > 0), {
    message: 'it has no scan law',
  })
  .refine(
    ({ solution, shape }) =>
      solution.every(({ band_mhz }) => isWholeShape(shape.filter((row) => row.band_mhz === band_mhz))),
    { message: 'a band lacks its shape' },
  );

export type BeamModelFile = z.output<typeof schema>;

export function checkBeamModel(json: unknown, file?: string): BeamModelFile {
  const format = (json as { format?: unknown } | null)?.format;
  if (format !== FORMAT) {
    const found = typeof format === 'number' ? `has format ${format}` : 'names no format';
    throw new InputError(`the beam model ${found}, and this version reads format ${FORMAT}`, { file, remedy: REMEDY });
  }
  try {
    return check(schema, { value: json, locate: () => ({ file }) }, 'the beam model');
  } catch (error) {
    // Nobody writes this file by hand, so the usual advice to correct the value is of no use.
    throw error instanceof InputError ? new InputError(error.reason, { file, remedy: REMEDY }) : error;
  }
}
