// JSON Schemas of the files that users write, from the zod definitions that check those files.
import { antennaSchema, presetAntennaNames, sourceSchema, type Stage } from '@driftbeam/core';
import { pipelineSchema } from '@driftbeam/pipeline';
import { z } from 'zod';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** Marks a source wherever it is described in place. */
export const SOURCE_TITLE = 'Source';

/** What a user may write, in draft 7, which is the one that editors support best. */
export function jsonSchemaOf(definition: z.ZodType, amend?: (node: JsonSchema) => void): JsonSchema {
  const schema: JsonSchema = z.toJSONSchema(definition, {
    io: 'input',
    target: 'draft-7',
    override: ({ zodSchema, jsonSchema }) => {
      if ((zodSchema as unknown) === sourceSchema) jsonSchema.title = SOURCE_TITLE;
      amend?.(jsonSchema as JsonSchema);
    },
  });
  delete schema.$schema;
  return schema;
}

const published = (title: string, schema: JsonSchema): JsonSchema => ({
  $schema: 'http://json-schema.org/draft-07/schema#',
  title,
  ...schema,
});

export const antennaFileSchema = (): JsonSchema => published('driftbeam antenna', jsonSchemaOf(antennaSchema));

export function sourceFileSchema(): JsonSchema {
  const source = { $ref: '#/definitions/source' };
  return published('driftbeam source, or list of sources', {
    anyOf: [source, { type: 'array', items: source, minItems: 1 }],
    definitions: { source: jsonSchemaOf(sourceSchema) },
  });
}

const PARAMETER: JsonSchema = { type: 'string', pattern: String.raw`\$\{[^{}]+\}`, description: 'A parameter' };

/** Lets `${name}` stand for any value under this one. */
function withParameters(schema: JsonSchema): JsonSchema {
  const orParameter = (value: unknown): JsonSchema => {
    const { description, default: fallback, ...rest } = value as JsonSchema;
    // One value may stand for a list.
    const single = rest.type === 'array' && rest.items && !Array.isArray(rest.items) ? [rest.items as JsonSchema] : [];
    const forms = [rest, ...single].map(withParameters);
    return { description, default: fallback, anyOf: [...forms, { $ref: '#/definitions/parameter' }] };
  };
  const { properties, items, anyOf } = schema;
  return {
    ...schema,
    properties:
      properties && Object.fromEntries(Object.entries(properties).map(([key, one]) => [key, orParameter(one)])),
    items: Array.isArray(items) ? items.map(orParameter) : items && orParameter(items),
    anyOf: anyOf?.map(withParameters),
  };
}

/** Types the `with` of a step that names this stage. */
function optionsRule(stage: Stage): JsonSchema {
  const options = withParameters(jsonSchemaOf(stage.options));
  const needed = (options.required ?? []).length > 0;
  return {
    if: { properties: { stage: { const: stage.name } }, required: ['stage'] },
    then: {
      // An empty `with:` is null in YAML.
      properties: { with: { ...options, ...(!needed && { type: ['object', 'null'] as never }) } },
      ...(needed && { required: ['with'] }),
    },
  };
}

export function pipelineFileSchema(stages: readonly Stage[]): JsonSchema {
  const schema = jsonSchemaOf(pipelineSchema, (node) => {
    const stageKey = node.properties?.stage as JsonSchema | undefined;
    if (!node.properties || !stageKey) return;
    node.properties.stage = {
      description: stageKey.description,
      anyOf: [
        ...stages.map(({ name, summary }) => ({ const: name, description: summary })),
        { type: 'string', pattern: String.raw`\.[cm]?js$`, description: 'The path of a JavaScript module' },
      ],
    };
    node.oneOf = [{ required: ['stage'] }, { required: ['use'] }];
    node.allOf = stages.map(optionsRule);
  });
  const antenna: JsonSchema = {
    description: (schema.properties?.antenna as JsonSchema).description,
    anyOf: [
      { enum: presetAntennaNames(), description: 'A preset' },
      { type: 'string', description: 'The path of an antenna file' },
      jsonSchemaOf(antennaSchema),
    ],
  };
  return published('driftbeam pipeline', {
    ...schema,
    properties: { ...schema.properties, antenna },
    // A file that another one uses has no antenna of its own.
    required: schema.required?.filter((key) => key !== 'antenna'),
    definitions: { parameter: PARAMETER },
  });
}
