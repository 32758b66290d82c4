import { InputError, NOTES, suggest } from '@driftbeam/core';
import { Cache, loadPipeline, planPipeline, readPipelineFile } from '@driftbeam/pipeline';
import { STAGES } from '../stages';
import { concatTables } from './join';
import type { KindedTable } from './typed-columns';

/** The tables of a step as the pipeline now defines it, those of all recordings end to end. Nothing is run. */
export async function cachedTables(
  file: string,
  name: string,
  flags: { cache: string; antenna?: string; set?: string[] },
): Promise<Map<string, () => KindedTable>> {
  const pipeline = loadPipeline(readPipelineFile(file, flags.antenna), STAGES, flags.set);
  const step = pipeline.steps.find((known) => known.name === name);
  if (!step) {
    const names = pipeline.steps.map((known) => known.name);
    throw new InputError(`unknown step "${name}"`, { file, remedy: suggest(name, names) });
  }
  const cache = new Cache(flags.cache);
  const plan = (await planPipeline(pipeline, { cache, until: name })).find((one) => one.name === name);
  if (plan?.state !== 'cached') {
    throw new InputError(`the cache holds no current tables of step "${name}": ${plan?.reason}`, {
      remedy: `Run \`driftbeam run ${file} --until ${name}\` first, with the same --cache, --antenna and --set.`,
    });
  }
  return new Map(
    [...step.stage.gives, NOTES].map((spec) => {
      const hashes = [...new Set(plan.parts.map(({ tables }) => tables[spec.name]))];
      return [spec.name, () => concatTables(hashes.map((hash) => ({ spec, table: cache.load(hash) })))];
    }),
  );
}
