export { jointFitStage } from './joint-fit-stage';
export { FIT_SERVICE, fitService } from './shared-fit';
