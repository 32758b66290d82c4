import type { Plot } from '../plot/plot';
import type { Surface } from './surface-scene';

/** A figure of the report. */
export interface Chart {
  /** Names its files. Never made from users' text. */
  name: string;
  section: 'law' | 'band' | 'agreement' | 'pattern' | 'recordings' | 'residuals';
  caption: string;
  plot: Plot;
  /** What the page needs to let the reader turn the figure. */
  surface?: Surface;
}
