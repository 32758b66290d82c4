import { constants } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import {
  Cache,
  loadPipeline,
  type PipelineSource,
  publishResults,
  type Result,
  runPipeline,
  type Selection,
  type StepOutcome,
} from '@driftbeam/pipeline';
import { type Calibration, formatSummary, stampProvenance } from '@driftbeam/report';
import { STAGES } from './stages';
import { displayRun, printable, type RunDisplay } from './terminal';
import { VERSION } from './version';

export interface RunFlags extends Selection {
  out?: string;
  set?: string[];
  cache: string;
  json?: boolean;
}

function describeResult({ folder, files }: Result): string {
  const find = (name: string): Uint8Array | undefined => files.find(({ path }) => path === name)?.content;
  const calibration: Calibration = JSON.parse(new TextDecoder().decode(find('calibration.json')));
  const report = find('report.html') ? `\nReport: ${join(folder, 'report.html')}` : '';
  return `${formatSummary(calibration).trimEnd()}\n\nResult: ${join(folder, 'calibration.json')}${report}`;
}

function describeSteps(outcomes: StepOutcome[]): string {
  const lines = outcomes.map(({ name, state }) => `${state.padEnd(8)}${name}`);
  return `${lines.join('\n')}\n\nThe tables are in the cache. No result was written, as no report step took part.`;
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
  const pipeline = loadPipeline(source, STAGES, flags.set);
  const cache = new Cache(flags.cache);
  const display = displayRun(process.stderr);
  exitOnSignals(display);
  const finished: StepOutcome[] = [];
  await runPipeline(pipeline, { ...flags, cache })
    .forEach((event) => {
      display.show(event);
      if (event.type === 'finished') finished.push(event.outcome);
    })
    .finally(display.close);
  // A Ctrl-C during the last stage is heard here, before the old result is touched.
  await setImmediate().then(() => setImmediate());

  const outcomes = pipeline.steps.flatMap((step) => finished.filter(({ name }) => name === step.name));
  const results = publishResults(pipeline, outcomes, {
    out: flags.out ?? join('results', pipeline.name),
    cache,
    stamp: (files, provenance) => stampProvenance(files, { product: 'driftbeam', version: VERSION, ...provenance }),
  });
  if (flags.json) {
    const steps = outcomes.map(({ name, stage, state, reason }) => ({ name, stage, state, reason }));
    process.stdout.write(`${JSON.stringify({ steps, results: results.map(({ folder }) => folder) }, null, 2)}\n`);
  } else {
    process.stdout.write(`${printable(results.map(describeResult).join('\n\n') || describeSteps(outcomes))}\n`);
  }
}
