import { sensitivitiesOf } from '../findings/sensitivity';
import { formatFlux } from '../pass-wording';
import type { ReportPart } from '../receivers/parts';
import { listing } from './inputs';
import { type Content, markup } from './markup';

export function sensitivitySection(part: ReportPart): Content {
  const rows = sensitivitiesOf(part).map(({ source, passes, spanMhz, sefdJy, sigmaJy }) => [
    source,
    [...new Set(spanMhz.map((frequencyMhz) => frequencyMhz.toFixed(2)))].join(' to '),
    formatFlux(sefdJy, sigmaJy),
    passes,
  ]);
  if (rows.length === 0) return '';
  return markup`${listing('System equivalent flux density', ['Source', 'MHz', 'SEFD', 'Passes'], rows)}
<p class="quiet note">The median of the passes; lower is more sensitive. It includes the sky's own noise around each source, so it may differ between sources.</p>`;
}
