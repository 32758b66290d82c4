import { listingFilesRead } from '@driftbeam/core';
import { Cache, loadPipeline, readPipelineFile, runPipeline as runSteps, type StepOutcome } from '@driftbeam/pipeline';
import { concat, defer, map, type Observable } from 'rxjs';
import { checkedJobs, DEFAULT_CACHE } from '../flags';
import { publish } from '../publish';
import { STAGES } from '../stages';
import { WORKER_FILE } from '../worker-file';

/** The flags of `driftbeam run`. */
export interface PipelineRun {
  /** The result folder. Without it the tables go to the cache only. */
  out?: string;
  cache?: string;
  /** A preset or a file, in place of the pipeline's antenna. */
  antenna?: string;
  /** Each as STEP.OPTION=VALUE or STAGE.OPTION=VALUE. */
  set?: readonly string[];
  only?: string;
  from?: string;
  until?: string;
  force?: boolean;
  /** The most threads to use; one for each core when not given. */
  jobs?: number;
}

export type PipelineEvent =
  | { type: 'progress'; step: string; done: number; total: number; message: string }
  | { type: 'warning'; step: string; code: string; message: string }
  | { type: 'step'; name: string; stage: string; state: 'ran' | 'cached'; reason: string }
  | { type: 'result'; folder: string };

/**
 * Runs a pipeline file for each subscriber. Unsubscribing cancels the run, and leaves any earlier result whole.
 * Faults arrive as an InputError or a DataError.
 */
export function runPipeline(
  file: string,
  { out, cache: folder = DEFAULT_CACHE, antenna, set, jobs, ...selection }: PipelineRun = {},
): Observable<PipelineEvent> {
  return defer(() => {
    const descriptions: string[] = [];
    const pipeline = listingFilesRead(descriptions, () => loadPipeline(readPipelineFile(file, antenna), STAGES, set));
    const cache = new Cache(folder);
    const outcomes: StepOutcome[] = [];
    const steps = runSteps(pipeline, {
      ...selection,
      cache,
      jobs: checkedJobs('jobs', jobs),
      workerFile: WORKER_FILE,
    }).pipe(
      map((event): PipelineEvent => {
        if (event.type !== 'finished') return event;
        outcomes.push(event.outcome);
        const { name, stage, state, reason } = event.outcome;
        return { type: 'step', name, stage, state, reason };
      }),
    );
    const results = defer(() =>
      (out === undefined ? [] : publish(pipeline, outcomes, cache, out, descriptions)).map((result): PipelineEvent => ({
        type: 'result',
        folder: result.folder,
      })),
    );
    return concat(steps, results);
  });
}
