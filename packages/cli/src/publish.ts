import { type Cache, type Pipeline, publishResults, type Result, type StepOutcome } from '@driftbeam/pipeline';
import { type Calibration, stampProvenance } from '@driftbeam/report';
import { VERSION } from './version';

/** Writes the result folders of a finished run, stamped with the product's version. */
export function publish(pipeline: Pipeline, outcomes: readonly StepOutcome[], cache: Cache, out: string): Result[] {
  return publishResults(pipeline, outcomes, {
    out,
    cache,
    product: { product: 'driftbeam', version: VERSION },
    stamp: stampProvenance,
  });
}

/** Undefined for the files of a user's own stage, which need not hold one. */
export function calibrationIn({ files }: Pick<Result, 'files'>): Calibration | undefined {
  const file = files.find(({ path }) => path === 'calibration.json');
  return file && JSON.parse(new TextDecoder().decode(file.content));
}
