/** Where the build puts `worker.ts`: beside the command and the library. */
export const WORKER_FILE = new URL('./worker.js', import.meta.url);
