import type { Mark, Spec } from 'vega';
import type { Chart } from '../figures/report-chart';
import { receiverSuffix } from './views';

const LINE_PX = 18;

/** The figure with the receiver's name on a line of its own above it. */
export function specOfReceiver(spec: Spec, name: string): Spec {
  const given = spec.padding ?? 0;
  const padding = (typeof given === 'number' ? { left: given, right: given, top: given, bottom: given } : given) as {
    top?: number;
  };
  const top = padding.top ?? 0;
  const enter = { text: { value: `Receiver ${name}` }, y: { value: -top + 2 }, fontSize: { value: 13 } };
  const label: Mark = { type: 'text', encode: { enter } };
  return { ...spec, padding: { ...padding, top: top + LINE_PX }, marks: [...(spec.marks ?? []), label] };
}

export function chartOfReceiver(chart: Chart, name: string, index: number): Chart {
  return {
    ...chart,
    name: chart.name + receiverSuffix(index),
    caption: `Receiver ${name}. ${chart.caption}`,
    plot: { ...chart.plot, titles: [`Receiver ${name}`, ...chart.plot.titles] },
  };
}
