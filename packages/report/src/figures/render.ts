import type { Spec } from 'vega';

/** Vega clips a legend's symbols to the row height that it is given. They fit, and each clip costs the PNG a layer. */
const LEGEND_CLIP = /(<g class="mark-symbol role-legend-symbol"[^>]*) clip-path="[^"]*"/g;

export async function toSvg(spec: Spec): Promise<string> {
  const vega = await import('vega');
  // Vega logs a failure and goes on, which would leave an empty figure in the report.
  const failures: unknown[] = [];
  const logger = vega.logger(vega.Error, undefined, (_method, _level, [failure]) => failures.push(failure));
  const view = new vega.View(vega.parse(spec), { renderer: 'none', logger });
  await view.runAsync();
  // Clip paths and gradients are numbered by a global counter, which would make equal figures differ.
  (vega as unknown as { resetSVGDefIds(): void }).resetSVGDefIds();
  const svg = await view.toSVG();
  view.finalize();
  if (failures.length > 0) throw failures[0];
  // XML cannot hold these characters, escaped or not.
  return svg.replace(LEGEND_CLIP, '$1').replace(/[\p{Cc}\ufffe\uffff]/gu, ' ');
}
