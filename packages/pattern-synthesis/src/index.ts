export { patternStage } from './pattern-stage';
