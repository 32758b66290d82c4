import { addPlainSpectra } from './plain-spectra';
import type { AddSpectra } from './segment';
import { vectorSpectra } from './vector-spectra';

let chosen: AddSpectra | undefined;

/** The fast transform wherever it can run. The two agree to the precision of a 32-bit float. */
export function spectraAdder(): AddSpectra {
  try {
    return (chosen ??= vectorSpectra());
  } catch {
    return (chosen = addPlainSpectra);
  }
}
