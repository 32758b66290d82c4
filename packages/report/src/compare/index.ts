export { formatValue } from '../wording';
export { LABELS as FIGURE_LABELS } from './beam-change';
export { checkCompared, type Compared } from './compared';
export { compareCalibrations } from './comparison';
export { comparisonFiles } from './comparison-files';
export { formatComparison } from './comparison-text';
