// A thread of the fit's worker pool.
import { parentPort } from 'node:worker_threads';
import { BandModel, type Linearised } from '@driftbeam/beam-model';
import { internAll } from '@driftbeam/core';
import { claims, type Job, type Round } from './messages';

let job: Pick<Job, 'equations'> & { model: BandModel };

parentPort?.on('message', (received: Job | Round) => {
  const message = internAll(received);
  if ('setup' in message) {
    job = { model: new BandModel(message.setup), equations: message.equations };
    return;
  }
  const { model, equations } = job;
  model.state = message.state;
  const results = new Map<number, Linearised>();
  for (const p of claims(message)) results.set(p, model.linearise(p, message.flags, equations[p]));
  parentPort?.postMessage(results);
});
