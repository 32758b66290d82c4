// A turn stretches and shifts the beam a little, and differently for each source. So does an error of a source's size,
// or a beam that does not quite scale with frequency. Over many passes those would pass for a turn, with a tiny sigma.
import { near } from '@driftbeam/solver';
import { SOURCE_SIZE_ERROR } from '../budget/common';
import { constant } from './bases';
import type { SourceTerm } from './term';

export const sourceWidth: SourceTerm = {
  name: "a source's view of the scan width",
  unit: "ln of its share of the beam's",
  belongsTo: 'source',
  origin: 'Point sources differ by 0.2 % in simulated seasons, and the error of a size adds to that',
  differencesOnly: true,
  priors: ({ assumptions, widths }, { size }) => [
    near(0, assumptions.sourcesMayDiffer ? Math.hypot(0.002, SOURCE_SIZE_ERROR * (size / widths.scan) ** 2) : 0),
  ],
  effects: () => ({ scanScale: constant(-1) }),
};

export const sourceCrossShift: SourceTerm = {
  name: "a source's view of the cross offset",
  unit: 'direction cosine',
  belongsTo: 'source',
  origin: 'Their spectra make sources differ by up to 0.5 % of the cross width in simulated seasons',
  differencesOnly: true,
  priors: ({ assumptions, widths }) => [near(0, assumptions.sourcesMayDiffer ? 0.005 * widths.cross : 0)],
  effects: () => ({ cross: constant(1) }),
};
