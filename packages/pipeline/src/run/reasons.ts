// A task's key is the hash of two prints. They are kept field by field, so that a change can be named.
import { type Stage, surroundingsKindOf } from '@driftbeam/core';

export interface StepPrint {
  stage: string;
  code: string;
  options: Record<string, string>;
  antenna: Record<string, string>;
}

export interface TaskPrint {
  tables: Record<string, string>;
  file?: { name: string; hash: string; beside?: string };
}

/** The prints of a step's last run. Its tasks are by the name of their recording, or '' for all recordings. */
export interface History {
  step: StepPrint;
  tasks: Record<string, TaskPrint>;
}

const MOST_LISTED = 4;

export function listSome(items: string[], separator: string): string {
  const more = items.length > MOST_LISTED ? [`and ${items.length - MOST_LISTED} more`] : [];
  return [...items.slice(0, MOST_LISTED), ...more].join(separator);
}

function changed(before: Record<string, string>, now: Record<string, string>): string[] {
  return Object.keys({ ...before, ...now }).filter((name) => before[name] !== now[name]);
}

export function explainStepChange({ step: before }: History, now: StepPrint): string[] {
  return [
    ...(before.code === now.code ? [] : ["the stage's code changed"]),
    ...changed(before.options, now.options).map((name) => `option ${name} changed`),
    ...changed(before.antenna, now.antenna).map((name) => `the antenna${name && `'s ${name}`} changed`),
  ];
}

export function explainChange(
  history: History | undefined,
  step: StepPrint,
  task: TaskPrint,
  recording = '',
): string[] {
  if (!history) return ['it has no result in this cache'];
  const before = Object.hasOwn(history.tasks, recording) ? history.tasks[recording] : undefined;
  const tables = before ? changed(before.tables, task.tables) : [];
  const reasons = [
    ...explainStepChange(history, step),
    !before && `${recording || 'its input'} is new`,
    before && before.file?.hash !== task.file?.hash && `file ${recording} changed`,
    before && before.file?.beside !== task.file?.beside && `the mark beside ${recording} changed`,
    tables.length > 0 && `input ${tables.length > 1 ? 'tables' : 'table'} ${listSome(tables, ', ')} changed`,
  ].filter((reason) => typeof reason === 'string');
  return reasons.length > 0 ? reasons : ['its result is no longer in the cache'];
}

/** One line for a step, from the reasons of each of its tasks. */
export function summarise(reasonsOfTasks: string[][], stage: Stage): string {
  const ran = reasonsOfTasks.filter((reasons) => reasons.length > 0);
  if (ran.length === 0) return 'the cache has its result for this code, these options and these inputs';
  const reasons = [...new Set(ran.flat())].sort();
  const what = surroundingsKindOf(stage) ? 'files' : 'recordings';
  const share = ran.length < reasonsOfTasks.length ? ` (${ran.length} of ${reasonsOfTasks.length} ${what})` : '';
  return listSome(reasons, '; ') + share;
}
