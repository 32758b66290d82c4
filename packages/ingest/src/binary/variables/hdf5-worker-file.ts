/** Where the build puts worker.ts: beside the bundle. */
export const hdf5WorkerFile = (): URL => new URL('./hdf5-worker.js', import.meta.url);
