import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { explainFileError, InputError } from '@driftbeam/core';
import { withFolder, workFolders } from './folder-lock';
import { fingerprint, isPortable, MANIFEST, readManifest } from './manifest';
import { isUnfinished } from './transaction';

const MAX_MIB = 256;

function refuse(reason: string, file: string): never {
  const remedy = `Move or delete this file, and run the calibration again. To use the files as they are, delete ${MANIFEST} from the folder.`;
  throw new InputError(reason, { file, remedy });
}

function readBounded(file: string): Uint8Array {
  const stats = statSync(file);
  if (stats.isFile() && stats.size <= MAX_MIB * 2 ** 20) return readFileSync(file);
  throw new InputError(`this is not a file of at most ${MAX_MIB} MiB`, { file, remedy: 'Check the folder.' });
}

function readChecked(folder: string, name: string): Uint8Array {
  const manifest = readManifest(folder);
  if (manifest === 'damaged') refuse("the list of the result's files is damaged", join(folder, MANIFEST));
  if (!existsSync(join(folder, name))) {
    throw new InputError(`this is not a result folder: it holds no ${name}`, {
      file: folder,
      remedy: 'Name the folder that calibrate or run wrote with --out.',
    });
  }
  const content = readBounded(join(folder, name));
  if (manifest === 'absent') return content;
  // The JSON files hold the figures, and must be of one run. A picture that was retouched or deleted does no harm.
  const others = Object.keys(manifest).filter((path) => path !== name && path.endsWith('.json') && isPortable(path));
  for (const path of [name, ...others.filter((other) => existsSync(join(folder, other)))]) {
    const file = join(folder, path);
    if (fingerprint(path, path === name ? content : readBounded(file)) === manifest[path]) continue;
    refuse('the result is damaged or mixed: this file is not the one that was written with the rest', file);
  }
  return content;
}

function readAlone(folder: string, name: string): Uint8Array {
  try {
    return withFolder(folder, () => readChecked(folder, name));
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    // A folder that cannot be written can still be read, but not mended.
    if (!workFolders(folder).some(({ path }) => isUnfinished(path))) return readChecked(folder, name);
    throw new InputError('a run stopped while replacing this result, and the previous one cannot be restored here', {
      file: folder,
      remedy: 'Make the folder writable, or copy all of it to a place that is, and try again.',
    });
  }
}

/**
 * One file of a result, checked against the folder's manifest if it has one. A replacement that is under way is
 * awaited, and one that was killed is undone. Reading a sound result writes nothing.
 */
export function readResultFile(folder: string, name: string): Uint8Array {
  try {
    if (!existsSync(folder) || !statSync(folder).isDirectory()) return readChecked(folder, name);
    if (workFolders(folder).length > 0) return readAlone(folder, name);
    try {
      return readChecked(folder, name);
    } catch {
      // A run may have begun to replace the result since the look above.
      return readAlone(folder, name);
    }
  } catch (error) {
    throw explainFileError(error, 'read', join(folder, name));
  }
}
