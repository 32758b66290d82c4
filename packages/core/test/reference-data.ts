import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/**
 * A `describe` for tests on recordings that are kept outside the repository, in the folder that
 * DRIFTBEAM_REFERENCE_DATA names. Its body is given a function that makes paths inside that folder.
 */
export function describeWithReferenceData(title: string, body: (reference: (...parts: string[]) => string) => void) {
  const folder = process.env.DRIFTBEAM_REFERENCE_DATA;
  if (!folder) {
    process.stderr.write(`Skipped "${title}": DRIFTBEAM_REFERENCE_DATA is not set.\n`);
    test.skip(title, () => {});
  } else if (!existsSync(folder)) {
    test(title, () => {
      throw new Error(`DRIFTBEAM_REFERENCE_DATA names ${folder}, which does not exist`);
    });
  } else {
    describe(title, () => body((...parts) => resolve(folder, ...parts)));
  }
}
