import { isDeepStrictEqual } from 'node:util';
import { antennaSchema, NOTES, sourceSchema, type Stage, type TableSpec } from '@driftbeam/core';
import { pipelineSchema } from '@driftbeam/pipeline';
import { jsonSchemaOf } from './json-schemas';
import { code, keyRows, keyTable, markdownTable } from './key-table';

const INTRODUCTION = `# Reference

Every stage, table and key. \`npm run generate\` writes this page and [the JSON Schemas](../schemas) from the definitions
that check your files, so change those and not this page.

[Stages](#stages) · [Tables](#tables) · [Pipeline files](#pipeline-files) · [Antenna files](#antenna-files) ·
[Source files](#source-files) · [Completion in an editor](#completion-in-an-editor)

\`a.b\` is the key \`b\` under \`a\`, and \`a[].b\` is that key in each entry of the list \`a\`. A nested key marked as required
is needed only where its parent is given.`;

const EDITORS = `## Completion in an editor

An editor that uses the YAML language server completes and checks a file that starts with a line such as:

\`\`\`yaml
# yaml-language-server: $schema=./schemas/pipeline.schema.json
\`\`\`

\`driftbeam init\` writes that line, and copies \`pipeline.schema.json\`, \`antenna.schema.json\` and \`source.schema.json\`
into \`schemas/\`. They check keys, types and most ranges. \`driftbeam status\` checks the rest, such as rules that join
two keys, and whether the steps fit together.`;

const SCOPES: Record<Stage['scope'], string> = {
  file: 'Once for each file',
  recording: 'Once for each recording',
  joined: 'Once, on all recordings',
};

const tableLinks = (tables: readonly TableSpec[] = []): string =>
  tables.map(({ name }) => `[${code(name)}](#table-${name})`).join(', ') || 'none';

function stageSection({ name, summary, scope, needs, mayUse, gives, options }: Stage): string[] {
  const rows = keyRows(jsonSchemaOf(options));
  const facts = [SCOPES[scope], tableLinks(needs), tableLinks(mayUse), tableLinks(gives)];
  return [
    `### Stage ${code(name)}`,
    `${summary}.`,
    markdownTable(['Runs', 'Needs', 'Uses if given', 'Gives'], [facts]),
    rows.length > 0 ? keyTable(rows, 'Option') : 'It has no options.',
  ];
}

function tableSection({ name, description, columns, accumulates }: TableSpec): string[] {
  const rows = Object.entries(columns).map(([column, { type, optional, description: meaning }]) => [
    code(column),
    optional ? `${type}, optional` : type,
    meaning,
  ]);
  return [
    `### Table ${code(name)}`,
    `${description}.${accumulates ? " A later step's rows add to the earlier ones." : ''}`,
    markdownTable(['Column', 'Type', 'Meaning'], rows),
  ];
}

function antennaSections(): string[] {
  const kinds = antennaSchema.options.map((kind) => ({
    name: kind.shape.kind.value,
    rows: keyRows(jsonSchemaOf(kind)),
  }));
  const isShared = (row: string[]): boolean =>
    kinds.every(({ rows }) => rows.some((other) => isDeepStrictEqual(row, other)));
  return [
    '### Both kinds',
    keyTable(kinds[0].rows.filter(isShared)),
    ...kinds.flatMap(({ name, rows }) => [`### Kind ${code(name)}`, keyTable(rows.filter((row) => !isShared(row)))]),
  ];
}

export function referencePage(stages: readonly Stage[]): string {
  const tables = new Map([...stages.flatMap(({ gives }) => gives), NOTES].map((table) => [table.name, table]));
  const blocks = [
    INTRODUCTION,
    '## Stages',
    `Options go under a step's ${code('with')}, or in ${code('--set STEP.OPTION=VALUE')}. Every stage also gives ${tableLinks([NOTES])}.`,
    ...stages.flatMap(stageSection),
    '## Tables',
    'Types are those of Arrow: `f` is a float, `i` a signed and `u` an unsigned integer, each with its bits. A `label` is\ndictionary-encoded text. A missing number is NaN.',
    ...[...tables.values()].flatMap(tableSection),
    '## Pipeline files',
    'See [pipelines](pipelines.md) for how steps fit together. A file that is only used by another needs no `antenna`.',
    keyTable(keyRows(jsonSchemaOf(pipelineSchema))),
    '## Antenna files',
    'See [antennas](antennas.md) for examples.',
    ...antennaSections(),
    '## Source files',
    'A file holds one source or a list of them. See [sources](sources.md) for the catalogue.',
    keyTable(keyRows(jsonSchemaOf(sourceSchema))),
    EDITORS,
  ];
  return `${blocks.join('\n\n')}\n`;
}
