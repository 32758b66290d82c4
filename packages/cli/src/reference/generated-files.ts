import { STAGES } from '../stages';
import { antennaFileSchema, type JsonSchema, pipelineFileSchema, sourceFileSchema } from './json-schemas';
import { referencePage } from './reference-page';

const json = (schema: JsonSchema): string => `${JSON.stringify(schema, null, 2)}\n`;

/** What `npm run generate` writes, by path. */
export function generatedFiles(): Record<string, string> {
  const stages = STAGES.map(({ stage }) => stage);
  return {
    'schemas/antenna.schema.json': json(antennaFileSchema()),
    'schemas/source.schema.json': json(sourceFileSchema()),
    'schemas/pipeline.schema.json': json(pipelineFileSchema(stages)),
    'docs/reference.md': referencePage(stages),
  };
}
