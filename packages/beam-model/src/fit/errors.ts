import { errorSources, type Solved } from '@driftbeam/solver';
import type { ErrorSource } from '../budget/budget';
import { scanLaw } from '../terms/scan-law';
import { temperature } from '../terms/temperature';
import { turn } from '../terms/turn';
import { widthLaw } from '../terms/width-law';
import type { BandModel } from './band-model';
import { SHAPE_CAUSE } from './band-problem';
import { causeOf } from './slots';

const STATED = [turn, scanLaw, temperature, widthLaw];

/** The errors by cause, of the shared parameters from the first up to the last that the result states. */
export function errorsOf(model: BandModel, solved: Solved): ErrorSource[] {
  const ends = STATED.flatMap((term) => model.slotOf(term) ?? []).map(({ first, count }) => first + count);
  const indices = Array.from({ length: Math.max(model.startingShape.coefficients.length, ...ends) }, (_, k) => k);
  const repeating = model.slots.flatMap(({ term }) => ('changes' in term ? [] : causeOf(term)));
  return [...errorSources(solved, indices)].flatMap(([cause, changes]) =>
    changes.length === 0
      ? []
      : {
          cause: cause ?? 'noise and scintillation',
          repeats: [SHAPE_CAUSE, ...repeating].includes(cause ?? ''),
          changes,
        },
  );
}
