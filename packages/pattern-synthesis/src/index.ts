export { type BeamQuery, type Feed, loadBeamModel, type MeasuredBeam, type SkyDirection } from './beam-model';
export { patternStage } from './pattern-stage';
