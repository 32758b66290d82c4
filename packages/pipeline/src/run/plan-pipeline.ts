import { InputError } from '@driftbeam/core';
import { from, lastValueFrom, map, toArray } from 'rxjs';
import type { Cache } from '../cache/cache';
import type { Pipeline, Step } from '../definition/pipeline';
import { decide, partOf, settingOf, type StepSetting } from './decide';
import type { Part } from './events';
import { explainStepChange, listSome, summarise } from './reasons';
import { type Selection, selectSteps } from './selection';
import { providersOf, tasksOf } from './tasks';

export interface StepPlan {
  name: string;
  stage: string;
  state: 'stale' | 'cached';
  reason: string;
  /** What the cache holds of it. */
  parts: Part[];
}

type Verdict = Omit<StepPlan, 'name' | 'stage'>;

/** Its inputs do not exist yet. If they come out as they were, a step with no change of its own will not run. */
function behindStale({ mode, history, print }: StepSetting, stale: Step[]): Verdict {
  const nearest = stale.filter((step) => !stale.some((later) => later.ancestors.has(step)));
  const names = nearest.map(({ name }) => name);
  const own = mode.use === 'never' ? [`${mode.flag} asked for it`] : history ? explainStepChange(history, print) : [];
  return { state: 'stale', reason: [...own, `it depends on ${listSome(names, ', ')}`].join('; '), parts: [] };
}

async function onCachedInputs(setting: StepSetting, partsOf: (provider: Step) => Part[]): Promise<Verdict> {
  const decided = await lastValueFrom(
    tasksOf(setting.step, (provider) => from(partsOf(provider))).pipe(
      map((task) => ({ task, decision: decide(task, setting) })),
      toArray(),
    ),
  );
  const parts = decided.flatMap(({ task, decision }) =>
    decision.cached ? partOf(task, decision, decision.cached) : [],
  );
  const reason = summarise(
    decided.map(({ decision }) => decision.reasons),
    setting.step.stage,
  );
  return { state: parts.length === decided.length ? 'cached' : 'stale', reason, parts };
}

export function missingInputs(flag: string, missing: [Step, reason: string][]): InputError {
  const lines = missing.map(([{ name, stage }, reason]) => {
    const tables = stage.gives.map((table) => table.name).join(', ');
    return `the tables of step "${name}" (${tables}) are missing from the cache: ${reason}`;
  });
  const remedy = `Run without ${flag} first, with the same --cache, --antenna and --set.`;
  return new InputError(lines.join('\n'), { file: flag, remedy });
}

/**
 * What a run would do for each step, by the tasks and decisions that the run itself goes by. It writes nothing.
 * Like the run, it fails if --only or --from lacks inputs.
 */
export async function planPipeline(pipeline: Pipeline, settings: Selection & { cache: Cache }): Promise<StepPlan[]> {
  const plans = new Map<Step, StepPlan>();
  const missing: [Step, string][] = [];
  let flag = '';
  for (const [step, mode] of selectSteps(pipeline, settings)) {
    const setting = settingOf(pipeline, step, mode, settings.cache);
    const stale = providersOf(step).filter((provider) => plans.get(provider)?.state === 'stale');
    const verdict =
      stale.length > 0
        ? behindStale(setting, stale)
        : await onCachedInputs(setting, (provider) => plans.get(provider)?.parts ?? []);
    plans.set(step, { name: step.name, stage: step.stage.name, ...verdict });
    if (mode.use !== 'always' || verdict.state === 'cached') continue;
    missing.push([step, verdict.reason]);
    flag = mode.flag;
  }
  if (missing.length > 0) throw missingInputs(flag, missing);
  return [...plans.values()];
}
