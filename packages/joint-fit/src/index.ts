export { jointFitStage } from './joint-fit-stage';
