export { ephemerisStage } from './ephemeris-stage';
