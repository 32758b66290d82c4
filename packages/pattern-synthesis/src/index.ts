export { type BeamQuery, type Feed, loadBeamModel, type MeasuredBeam, type SkyDirection } from './beam-model';
export { fittedFigures } from './fitted-figures';
export { patternStage } from './pattern-stage';
