import type { Chart } from '../figures/report-chart';
import { narrowSvg } from '../plot/plot-svg';
import { type Content, Markup, markup } from './markup';
import { PHONE } from './style';

/** With its file: the wide layout's SVG. */
export type DrawnChart = Chart & { path: string; content: Uint8Array; receiver?: string };

/** Base64 has nothing to escape. As an image, each SVG keeps its own ids and can run nothing. */
const imageAddress = (svg: string | Uint8Array): Markup =>
  new Markup(`data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`);

export function figureOf({ name, caption, path, content, plot, surface }: DrawnChart): Content {
  const canvas = surface
    ? markup`<p class="turn-title">${plot.titles.at(-1) ?? ''}</p><canvas tabindex="0" role="img" aria-label="${caption}" data-surface="${JSON.stringify(surface)}"></canvas>`
    : '';
  const hint = surface
    ? markup`<span class="turn-hint">Drag it or use the arrow keys to turn it; a double click or Home resets it.</span> `
    : '';
  const narrow = narrowSvg(plot);
  const source = narrow ? markup`<source media="${PHONE}" srcset="${imageAddress(narrow)}">` : '';
  return markup`<figure id="${name}"><picture>${source}
<img alt="${plot.titles.join('. ')}" src="${imageAddress(content)}"></picture>${canvas}
<figcaption>${caption} ${hint}<code>${path}</code></figcaption></figure>\n`;
}
