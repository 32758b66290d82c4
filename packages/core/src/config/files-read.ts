const watchers = new Set<string[]>();

export function noteFileRead(file: string): void {
  for (const files of watchers) files.push(file);
}

/** Runs a synchronous action, and adds to `files` each description that it read: pipelines, antennas, sources and plans. */
export function listingFilesRead<T>(files: string[], action: () => T): T {
  watchers.add(files);
  try {
    return action();
  } finally {
    watchers.delete(files);
  }
}
