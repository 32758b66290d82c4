import { InputError, suggest } from '@driftbeam/core';
import type { Pipeline, Step } from '../definition/pipeline';

export interface Selection {
  only?: string;
  from?: string;
  until?: string;
  force?: boolean;
}

/** How a step treats the cache, with the flag that asked for it. */
export type Mode = { use: 'when-valid' } | { use: 'never' | 'always'; flag: string };

/** The steps that take part in a run, in order. */
export function selectSteps({ steps }: Pipeline, selection: Selection): Map<Step, Mode> {
  const [only, from, until] = (['only', 'from', 'until'] as const).map((flag) => {
    const name = selection[flag];
    const step = steps.find((step) => step.name === name);
    if (step || name === undefined) return step;
    const names = steps.map((step) => step.name);
    throw new InputError(`unknown step "${name}"`, { file: `--${flag}`, remedy: suggest(name, names) });
  });
  if (only && (from || until)) {
    throw new InputError('--only cannot go with --from or --until', { remedy: 'Leave one of them out.' });
  }
  const [first, last] = [only ?? from, only ?? until];
  const leadsTo = (step: Step, later: Step): boolean => step === later || later.ancestors.has(step);
  const wanted = steps.filter((step) => (!first || leadsTo(first, step)) && (!last || leadsTo(step, last)));
  if (wanted.length === 0) {
    throw new InputError(`"${last?.name}" does not follow "${first?.name}"`, { remedy: 'Check --from and --until.' });
  }
  const modeOf = (step: Step): Mode => {
    if (!first) return selection.force ? { use: 'never', flag: '--force' } : { use: 'when-valid' };
    return { use: wanted.includes(step) ? 'never' : 'always', flag: `${only ? '--only' : '--from'} ${first.name}` };
  };
  const involved = steps.filter((step) => wanted.some((target) => leadsTo(step, target)));
  return new Map(involved.map((step) => [step, modeOf(step)]));
}
