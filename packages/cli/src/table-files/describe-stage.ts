import type { Stage, TableSpec } from '@driftbeam/core';
import { z } from 'zod';

export interface StageDescription {
  name: string;
  summary: string;
  needs: string[];
  may_use: string[];
  gives: string[];
  options: { name: string; description?: string; default?: unknown; choices?: unknown[] }[];
}

const namesOf = (specs: readonly TableSpec[] = []): string[] => specs.map(({ name }) => name);

export function describeStage({ name, summary, scope, needs, mayUse, gives, options }: Stage): StageDescription {
  const { properties = {} } = z.toJSONSchema(options, { io: 'input', unrepresentable: 'any' });
  const settable = Object.entries(properties).filter(([option]) => scope !== 'file' || option !== 'files');
  return {
    name,
    summary,
    needs: namesOf(needs),
    may_use: namesOf(mayUse),
    gives: namesOf(gives),
    options: settable.map(([option, schema]) => {
      const {
        description,
        default: fallback,
        enum: choices,
      } = typeof schema === 'object' ? schema : ({} as Exclude<typeof schema, boolean>);
      return { name: option, description, default: fallback, choices };
    }),
  };
}

/** A few lines on a stage. In full, each option has its meaning and default. */
export function stageText(stage: Stage, full: boolean): string {
  const { name, summary, needs, may_use, gives, options } = describeStage(stage);
  const field = (label: string, items: string[]): string[] =>
    items.length > 0 ? [`  ${label.padEnd(9)}${items.join(', ')}`] : [];
  const details = options.flatMap((option) => {
    const fallback = option.default === undefined ? '' : ` (default ${JSON.stringify(option.default)})`;
    const choices = option.choices ? `=${option.choices.join('|')}` : '';
    return [
      `    ${option.name}${choices}${fallback}`,
      ...(option.description ? [`        ${option.description}`] : []),
    ];
  });
  const optionNames = options.map((option) => option.name);
  return [
    `${name}: ${summary}`,
    ...field(
      'needs',
      stage.scope === 'file'
        ? [stage.gives.some(({ name }) => name === 'recordings') ? 'recording files' : 'files']
        : needs,
    ),
    ...field('may use', may_use),
    ...field('gives', gives),
    ...(full && details.length > 0 ? ['  options, for --set OPTION=VALUE', ...details] : field('options', optionNames)),
  ].join('\n');
}
