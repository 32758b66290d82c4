import { basename } from 'node:path';
import { groupBy, map, merge, mergeMap, type Observable, take, toArray } from 'rxjs';
import { compareText } from '../cache/hash';
import type { Step } from '../definition/pipeline';
import { serves } from '../definition/wiring';
import type { Part, Recording } from './events';

/** One call of a stage: for one recording, or for all. */
export interface Task {
  recording?: Recording;
  /** The hashes of the input tables, by kind. */
  inputs: Record<string, string[]>;
}

interface Delivery {
  provider: Step;
  part: Part;
}

/** Each table once, by its recording's name and then its hash, so that neither step names nor timing decide. */
function inputsOf(step: Step, deliveries: Delivery[]): Task['inputs'] {
  const entries = [...step.providers].map(([kind, providers]) => {
    const tables = deliveries
      .filter(({ provider }) => providers.includes(provider))
      .map(({ part }) => ({ name: part.recording?.name ?? '', hash: part.tables[kind] }))
      .sort((a, b) => compareText(a.name, b.name) || compareText(a.hash, b.hash));
    return [kind, [...new Set(tables.map(({ hash }) => hash))]];
  });
  return Object.fromEntries(entries);
}

export const providersOf = (step: Step): Step[] => [...new Set([...step.providers.values()].flat())];

/** Emits each task of a step as soon as its inputs exist. */
export function tasksOf(step: Step, partsOf: (provider: Step) => Observable<Part>): Observable<Task> {
  const providers = providersOf(step);
  const deliveries = (steps: Step[]): Observable<Delivery> =>
    merge(...steps.map((provider) => partsOf(provider).pipe(map((part) => ({ provider, part })))));
  const taskOf = (given: Delivery[], recording?: Recording): Task => ({ recording, inputs: inputsOf(step, given) });

  if (step.stage.scope !== 'recording' || step.origins.size === 0) {
    const recordings = step.files.map((path) => ({ origin: step.name, path, name: basename(path) }));
    return deliveries(providers).pipe(
      toArray(),
      mergeMap((all) => (recordings.length > 0 ? recordings.map((one) => taskOf(all, one)) : [taskOf(all)])),
    );
  }

  const separate = providers.filter(({ origins }) => origins.size > 0);
  const byRecording = deliveries(separate).pipe(
    groupBy(({ part }) => part.recording as Recording),
    mergeMap((group) => {
      const expected = separate.filter((provider) => serves(provider, group.key.origin)).length;
      return group.pipe(take(expected), toArray());
    }),
  );
  const withCommon = (common: Delivery[]): Observable<Task> =>
    byRecording.pipe(map((own) => taskOf([...own, ...common], own[0].part.recording)));
  return deliveries(providers.filter(({ origins }) => origins.size === 0)).pipe(toArray(), mergeMap(withCommon));
}
