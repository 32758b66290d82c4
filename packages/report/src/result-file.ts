export interface ResultFile {
  path: string;
  content: Uint8Array;
}

export const CALIBRATION_PATH = 'calibration.json';
export const PAGE_PATH = 'report.html';

export const textFile = (path: string, text: string): ResultFile => ({ path, content: new TextEncoder().encode(text) });
