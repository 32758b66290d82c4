// The options and the antenna of a stage that runs with no pipeline.
import { type Antenna, antennaSchema, InputError, loadAntenna, type Stage } from '@driftbeam/core';
import { applyOverrides, checkOptions, hashValue, parseOverride } from '@driftbeam/pipeline';
import type { InputTable, Warn } from './gather';

/** Takes each --set as OPTION=VALUE or STAGE.OPTION=VALUE. */
export function optionsOf(
  stage: Stage,
  settings: readonly string[],
  files: readonly string[],
): Record<string, unknown> {
  const overrides = settings.map((setting) => {
    const fault = { file: `--set ${setting.split('=')[0]}` };
    if (!/^[^=]+=/.test(setting)) {
      throw new InputError('expected OPTION=VALUE', {
        ...fault,
        remedy: `\`driftbeam stage ${stage.name}\` lists the options.`,
      });
    }
    const own = setting.startsWith(`${stage.name}.`) ? setting.slice(stage.name.length + 1) : setting;
    return { ...parseOverride(`stage.${own}`), fault };
  });
  const written = { value: stage.scope === 'file' ? { files } : {}, locate: () => ({}) };
  const checked = checkOptions(stage, applyOverrides(written, overrides), `the stage ${stage.name}`);
  return (stage.resolve ? stage.resolve(checked, process.cwd()) : checked) as Record<string, unknown>;
}

/** The antenna of --antenna, or else the one that the input folders were made for. */
export function antennaOf(flag: string | undefined, inputs: readonly InputTable[], warn: Warn): Antenna | undefined {
  const remembered = inputs.filter(({ manifest }) => manifest?.antenna !== undefined);
  const value = flag ?? remembered[0]?.manifest?.antenna;
  if (value === undefined) return undefined;
  const antenna = loadAntenna(
    { value, locate: () => ({ file: flag ? '--antenna' : remembered[0].path }) },
    process.cwd(),
  );
  // Parsing gives an older folder's antenna the defaults of the keys that it lacks.
  const other = remembered.find(
    ({ manifest }) => hashValue(antennaSchema.safeParse(manifest?.antenna).data ?? null) !== hashValue(antenna),
  );
  if (!other) return antenna;
  const reason = `${other.path} was made for another antenna, or another description of it`;
  if (!flag)
    throw new InputError(reason, { remedy: 'Make the inputs with one antenna, or choose one with --antenna.' });
  warn(reason);
  return antenna;
}
