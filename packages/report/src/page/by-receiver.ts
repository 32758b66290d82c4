import type { Calibration } from '../calibration/types';
import { receiverViews } from '../receivers/views';
import { type Content, markup } from './markup';

/** Content under its receiver's name, if that has one. Empty content has no heading either. */
export function underReceiver(name: string | undefined, given: Content): Content[] {
  const content = markup`${given}`;
  if (content.text === '') return [];
  return [name === undefined ? content : markup`<h3 class="receiver">Receiver ${name}</h3>\n${content}`];
}

/** What `contentOf` gives for each receiver, under its name. */
export const byReceiver = (whole: Calibration, contentOf: (own: Calibration) => Content): Content[] =>
  receiverViews(whole).flatMap(({ name, calibration }) => underReceiver(name, contentOf(calibration)));
