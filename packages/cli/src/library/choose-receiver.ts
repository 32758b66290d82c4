import { InputError } from '@driftbeam/core';

interface Listing {
  format?: unknown;
  antenna?: unknown;
  receivers?: unknown;
}

/** The content of beam-model.json, with the named receiver's tables at its top level. */
export function modelOfReceiver(json: unknown, receiver: string, file: string): unknown {
  const { format, antenna, receivers } = (json ?? {}) as Listing;
  const entries: ({ name?: unknown } | null)[] = Array.isArray(receivers) ? receivers : [];
  const own = entries.find((entry) => entry?.name === receiver);
  if (own) return { format, antenna, ...own };
  const names = entries.map((entry) => JSON.stringify(entry?.name)).join(', ');
  throw new InputError(`the result has no receiver ${JSON.stringify(receiver)}`, {
    file,
    remedy: names ? `Choose among ${names}.` : 'Its recordings name no receivers, so leave the receiver out.',
  });
}
