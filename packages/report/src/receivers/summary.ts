import type { Calibration } from '../calibration/types';
import { formatSummary } from '../summary';
import { receiverViews } from './views';

/** The summary of each receiver in turn. What is said of the recordings comes once, at the end. */
export function formatReceiverSummaries(whole: Calibration): string {
  const views = receiverViews(whole);
  const summaries = views.map(({ name, calibration }, i) => {
    const antenna =
      name === undefined ? whole.antenna : { ...whole.antenna, name: `${whole.antenna.name}, receiver ${name}` };
    return formatSummary({ ...calibration, antenna }, i === views.length - 1).trimEnd();
  });
  return summaries.join('\n\n');
}
