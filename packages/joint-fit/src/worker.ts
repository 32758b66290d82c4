// A thread of the crew. It is sent a brief, and then orders to linearise its passes.
import { parentPort } from 'node:worker_threads';
import { type Brief, claims, type Order } from './crew';
import { LawModel } from './law-model';
import { linearise, type Linearised } from './linearise';

function obey({ model, equations }: Brief, order: Order): void {
  const { shared, shiftSigma, passes, duties } = order;
  Object.assign(model, { shared, shiftSigma });
  const results = new Map<number, Linearised>();
  for (const p of claims(order))
    results.set(p, linearise(model, Object.assign(model.passes[p], passes[p]), duties, equations[p]));
  parentPort?.postMessage(results);
}

let brief: Brief;

parentPort?.on('message', (message: Brief | Order) => {
  if ('duties' in message) return obey(brief, message);
  brief = message;
  const { model } = brief;
  if (model.antenna.kind === 'frequency-scanned') model.law = new LawModel(model.antenna, model.band);
});
