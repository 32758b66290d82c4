export { scanLawStage } from './scan-law-stage';
