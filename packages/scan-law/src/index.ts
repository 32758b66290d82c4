export { scanLawStage } from './scan-law-stage';
export { transitsStage } from './transits-stage';
