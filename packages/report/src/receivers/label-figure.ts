import type { Chart } from '../figures/report-chart';
import type { Plot } from '../plot/plot';
import { receiverSuffix } from './views';

/** The figure with the receiver's name on a line of its own above it. */
export const plotOfReceiver = (plot: Plot, name: string): Plot => ({
  ...plot,
  titles: [`Receiver ${name}`, ...plot.titles],
});

export function chartOfReceiver(chart: Chart, name: string, index: number): Chart {
  return {
    ...chart,
    name: chart.name + receiverSuffix(index),
    caption: `Receiver ${name}. ${chart.caption}`,
    plot: plotOfReceiver(chart.plot, name),
  };
}
