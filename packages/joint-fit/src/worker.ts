// A thread of the crew. It keeps its share of the passes, and linearises them at the parameters that it is sent.
import { parentPort, workerData } from 'node:worker_threads';
import type { Order } from './crew';
import { LawModel } from './law-model';
import { linearise } from './linearise';
import type { BandModel } from './model';

const model = workerData as BandModel;
if (model.antenna.kind === 'frequency-scanned') model.law = new LawModel(model.antenna, model.band);

parentPort?.on('message', ({ shared, passes, duties }: Order) => {
  model.shared = shared;
  const results = passes.map((state, p) => linearise(model, { ...model.passes[p], ...state }, duties));
  parentPort?.postMessage(
    results,
    results.flatMap(({ normal }) => (normal ? [normal.buffer as ArrayBuffer] : [])),
  );
});
