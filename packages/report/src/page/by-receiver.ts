import type { Calibration } from '../calibration/types';
import { receiverViews } from '../receivers/views';
import { type Content, markup } from './markup';

/** What `contentOf` gives for each receiver, under its name. One that gives nothing has no heading either. */
export function byReceiver(whole: Calibration, contentOf: (own: Calibration, name?: string) => Content): Content[] {
  return receiverViews(whole).flatMap(({ name, calibration }) => {
    const content = markup`${contentOf(calibration, name)}`;
    if (content.text === '') return [];
    return name === undefined ? content : markup`<h3 class="receiver">Receiver ${name}</h3>\n${content}`;
  });
}
