// A thread of the crew. It is sent a model, and then orders to linearise its passes.
import { parentPort } from 'node:worker_threads';
import { claims, type Order } from './crew';
import { LawModel } from './law-model';
import { linearise, type Linearised } from './linearise';
import type { BandModel } from './model';

let model: BandModel;

function obey(order: Order): void {
  const { shared, shiftSigma, passes, duties } = order;
  Object.assign(model, { shared, shiftSigma });
  const results = new Map<number, Linearised>();
  for (const p of claims(order)) results.set(p, linearise(model, Object.assign(model.passes[p], passes[p]), duties));
  // They are copied: once a buffer has been handed over, V8 checks for that at every access to a typed array.
  parentPort?.postMessage(results);
}

parentPort?.on('message', (message: BandModel | Order) => {
  if ('duties' in message) return obey(message);
  model = message;
  if (model.antenna.kind === 'frequency-scanned') model.law = new LawModel(model.antenna, model.band);
});
