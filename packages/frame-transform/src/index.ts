export { antennaFrameStage } from './antenna-frame';
export { beamFrameStage } from './beam-frame';
