import { z } from 'zod';

const stepSchema = z
  .strictObject({
    stage: z.string().optional().describe("A stage's name, or the path of a JavaScript module that defines one"),
    use: z.string().optional().describe('In place of stage: a file whose steps this step stands for'),
    needs: z
      .union([z.string(), z.array(z.string())])
      .default([])
      .describe('The step, or the steps, whose tables it takes'),
    with: z.record(z.string(), z.unknown()).nullish().describe("The stage's options, or the used file's parameters"),
  })
  .refine(({ stage, use }) => (stage === undefined) !== (use === undefined), 'give either stage or use');

export const pipelineSchema = z.strictObject({
  version: z.literal(1).default(1).describe('The version of this file format'),
  antenna: z.union([z.string(), z.looseObject({})]).describe('A preset, an antenna file, or the description in place'),
  params: z
    .record(z.string(), z.unknown())
    .optional()
    .describe('Parameters with their defaults; null makes one required. ${name} in a with stands for the value'),
  steps: z
    .record(z.string(), stepSchema)
    .refine((steps) => Object.keys(steps).length > 0, 'there are none')
    .describe('The steps by name, in any order'),
});

/** A file that a step uses. It takes the antenna of the pipeline that is run. */
export const usedFileSchema = pipelineSchema.partial({ antenna: true });
