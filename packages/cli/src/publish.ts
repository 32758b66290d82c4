import {
  type Cache,
  loadPipeline,
  type Pipeline,
  publishResults,
  readPipelineFile,
  type Result,
  type StepOutcome,
} from '@driftbeam/pipeline';
import { type Calibration, stampProvenance } from '@driftbeam/report';
import { STAGES } from './stages';
import { VERSION } from './version';

/** Writes the result folders of a finished run, stamped with the product's version. `descriptions` are the files that defined it. */
export function publish(
  pipeline: Pipeline,
  outcomes: readonly StepOutcome[],
  cache: Cache,
  out: string,
  descriptions: readonly string[],
): Result[] {
  return publishResults(pipeline, outcomes, {
    out,
    cache,
    descriptions,
    load: (file) => loadPipeline(readPipelineFile(file), STAGES),
    product: { product: 'driftbeam', version: VERSION },
    stamp: stampProvenance,
  });
}

/** Undefined for the files of a user's own stage, which need not hold one. */
export function calibrationIn({ files }: Pick<Result, 'files'>): Calibration | undefined {
  const file = files.find(({ path }) => path === 'calibration.json');
  return file && JSON.parse(new TextDecoder().decode(file.content));
}
