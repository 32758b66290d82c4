import { constants } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { listingFilesRead } from '@driftbeam/core';
import {
  Cache,
  loadPipeline,
  type PipelineSource,
  type Result,
  runPipeline,
  type Selection,
  type StepOutcome,
} from '@driftbeam/pipeline';
import { formatReceiverSummaries } from '@driftbeam/report';
import { checkedJobs } from './flags';
import { describePartialRun } from './partial-run/describe-partial-run';
import { calibrationIn, publish } from './publish';
import { STAGES } from './stages';
import { displayRun, printable, type RunDisplay } from './terminal';
import { WORKER_FILE } from './worker-file';

export interface RunFlags extends Selection {
  out?: string;
  set?: string[];
  cache: string;
  jobs?: number;
  json?: boolean;
}

function describeResult(result: Result): string {
  const { folder, files } = result;
  const calibration = calibrationIn(result);
  if (!calibration) return `Result: ${folder}`;
  const report = files.some(({ path }) => path === 'report.html') ? `\nReport: ${join(folder, 'report.html')}` : '';
  return `${formatReceiverSummaries(calibration)}\n\nResult: ${join(folder, 'calibration.json')}${report}`;
}

/** Files are written synchronously, so a handler never runs while one is half written or a result half replaced. */
function exitOnSignals(display: RunDisplay): void {
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => {
      display.close();
      process.stderr.write('interrupted: the steps that finished are in the cache\n');
      process.exit(128 + constants.signals[signal]);
    });
  }
}

/** What `run` and `calibrate` do once they have their pipeline. */
export async function runAndPublish(source: PipelineSource, flags: RunFlags): Promise<void> {
  const jobs = checkedJobs('--jobs', flags.jobs);
  const descriptions = [source.document.locate([]).file ?? []].flat();
  const pipeline = listingFilesRead(descriptions, () => loadPipeline(source, STAGES, flags.set));
  const cache = new Cache(flags.cache);
  const display = displayRun(process.stderr);
  exitOnSignals(display);
  const finished: StepOutcome[] = [];
  await runPipeline(pipeline, { ...flags, cache, jobs, workerFile: WORKER_FILE })
    .forEach((event) => {
      display.show(event);
      if (event.type === 'finished') finished.push(event.outcome);
    })
    .finally(display.close);
  // A Ctrl-C during the last stage is heard here, before the old result is touched.
  await setImmediate().then(() => setImmediate());

  const outcomes = pipeline.steps.flatMap((step) => finished.filter(({ name }) => name === step.name));
  const results = publish(pipeline, outcomes, cache, flags.out ?? join('results', pipeline.name), descriptions);
  if (flags.json) {
    const steps = outcomes.map(({ name, stage, state, reason }) => ({ name, stage, state, reason }));
    process.stdout.write(`${JSON.stringify({ steps, results: results.map(({ folder }) => folder) }, null, 2)}\n`);
  } else {
    const text = results.map(describeResult).join('\n\n') || (await describePartialRun(pipeline, outcomes, cache));
    process.stdout.write(`${printable(text)}\n`);
  }
}
