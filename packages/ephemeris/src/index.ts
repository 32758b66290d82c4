export { ephemerisStage } from './ephemeris-stage';
export { type Observatory, type SkyPositions, sourcePositions } from './sky-path';
