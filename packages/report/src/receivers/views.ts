// A calibration of several receivers, and the calibration of each alone.
import type { Calibration, ReceiverCalibration } from '../calibration/types';

const OWN_FIELDS = [
  'scan_law',
  'orientation',
  'beam',
  'bands',
  'ratings',
  'budget',
  'passes',
  'unused_passes',
  'transits',
];

export interface ReceiverView {
  /** Absent where the recordings name no receiver. */
  name?: string;
  calibration: Calibration;
}

/** The first receiver's calibration, with every receiver's own fields under `receivers`. */
export function joinCalibrations(views: readonly ReceiverView[]): Calibration {
  const [first] = views;
  if (first.name === undefined) return first.calibration;
  const receivers = views.map(({ name, calibration }) => {
    const own = Object.entries(calibration).filter(([field]) => OWN_FIELDS.includes(field));
    return { name, ...Object.fromEntries(own) } as ReceiverCalibration;
  });
  return { ...first.calibration, receivers };
}

/** For each receiver, the calibration with that receiver's fields at the top level. */
export function receiverViews(calibration: Calibration): ReceiverView[] {
  const views = calibration.receivers?.map(({ name, ...own }) => ({ name, calibration: { ...calibration, ...own } }));
  return views ?? [{ calibration }];
}

/** Ends the names of a receiver's files. It holds no text of the user's, and the first receiver has none. */
export const receiverSuffix = (index: number): string => (index === 0 ? '' : `-receiver-${index + 1}`);

export const pathOfReceiver = (path: string, index: number): string =>
  path.replace(/\.[^./]+$/, (extension) => receiverSuffix(index) + extension);
