/** Where a fault lies, and what the user can do about it. */
export interface Fault {
  file?: string;
  line?: number;
  remedy?: string;
}

/** A failure that the user can act on. It is printed without a stack trace; any other error is a bug. */
export abstract class DriftbeamError extends Error {
  abstract readonly exitCode: number;

  constructor(
    readonly reason: string,
    readonly fault: Fault = {},
  ) {
    const place = [fault.file, fault.line].filter((part) => part !== undefined).join(':');
    super(`${place ? `${place}: ` : ''}${reason}${fault.remedy ? `\n${fault.remedy}` : ''}`);
  }
}

/** A fault in a file, an option or the surroundings. */
export class InputError extends DriftbeamError {
  override readonly name = 'InputError';
  readonly exitCode = 2;
}

/** Well-formed data that cannot support a result. */
export class DataError extends DriftbeamError {
  override readonly name = 'DataError';
  readonly exitCode = 3;
}

const SYSTEM_FAULTS: Record<string, [cause: string, remedy: string]> = {
  ENOENT: ['no such file or folder', 'Check the path.'],
  EACCES: ['permission denied', 'Check the permissions, or choose another place.'],
  EPERM: ['the operation is not permitted', 'Check the permissions, or choose another place.'],
  EROFS: ['the file system is read-only', 'Choose another place.'],
  EISDIR: ['this is a folder, not a file', 'Name a file.'],
  ENOTDIR: ['a part of the path is a file, not a folder', 'Check the path.'],
  EEXIST: ['a file is in the way', 'Move it, or choose another place.'],
  ENOSPC: ['the disk is full', 'Free some space, or choose another place.'],
  EDQUOT: ['the disk quota is used up', 'Free some space, or choose another place.'],
  EFBIG: ['the file would pass the size limit', 'Raise the limit, or choose another place.'],
  ELOOP: ['the path loops through symbolic links', 'Check the path.'],
  ENAMETOOLONG: ['the path is too long', 'Choose a shorter one.'],
};

/** Turns a file-system failure that the user can mend into an InputError, and returns anything else as it is. */
export function explainFileError(error: unknown, action: 'read' | 'write', file: string): unknown {
  const known = SYSTEM_FAULTS[(error as NodeJS.ErrnoException | undefined)?.code ?? ''];
  return known ? new InputError(`cannot ${action}: ${known[0]}`, { file, remedy: known[1] }) : error;
}
