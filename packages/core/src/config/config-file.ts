import { readFileSync, statSync } from 'node:fs';
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import { explainFileError, type Fault, InputError } from '../errors';
import { noteFileRead } from './files-read';

const MAX_CONFIG_MIB = 1;
const MAX_ALIAS_EXPANSIONS = 1000;

export type KeyPath = readonly PropertyKey[];

/** A value from a user, with the means to say where each part of it was written. */
export interface Located {
  value: unknown;
  locate(path: KeyPath): Fault;
}

/** The part of a value under a key path. */
export function within(outer: Located, ...path: PropertyKey[]): Located {
  const value = path.reduce<unknown>(
    (part, key) => (part as Record<PropertyKey, unknown> | undefined)?.[key],
    outer.value,
  );
  return { value, locate: (rest) => outer.locate([...path, ...rest]) };
}

/** The offset of the deepest key or item along the path that the file has. */
function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    const marker: unknown = pair?.key ?? (isSeq(node) ? node.items[Number(key)] : undefined);
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
    node = pair ? pair.value : marker;
  }
  return offset;
}

/** A whole file in UTF-8, or in UTF-16 with a byte order mark. The mark is dropped. */
export function readTextFile(file: string, maxMib: number): string {
  try {
    if (statSync(file).size > maxMib * 2 ** 20) {
      throw new InputError(`a file of this kind may hold ${maxMib} MiB at most`, {
        file,
        remedy: 'Check that this is the right file.',
      });
    }
    const bytes = readFileSync(file);
    noteFileRead(file);
    const utf16 =
      bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe && bytes[1] === 0xff && 'utf-16be';
    return new TextDecoder(utf16 || 'utf-8', { fatal: true }).decode(bytes);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_ENCODING_INVALID_ENCODED_DATA')
      throw explainFileError(error, 'read', file);
    throw new InputError('the file is not UTF-8 text', { file, remedy: 'Save it as UTF-8.' });
  }
}

/** For JSON that driftbeam wrote. A user's own goes through `readConfigFile`, which knows its lines. */
export function parseJson(text: string, fault: Fault): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`not valid JSON: ${(error as Error).message}`, fault);
  }
}

/** Reads YAML 1.2 or JSON. */
export function readConfigFile(file: string): Located {
  const lineCounter = new LineCounter();
  const text = readTextFile(file, MAX_CONFIG_MIB).replace(/\r(?!\n)/g, '\n');
  const document = parseDocument(text, { lineCounter, schema: 'core', prettyErrors: false, logLevel: 'error' });
  const [error] = document.errors;
  if (error) {
    const { line } = lineCounter.linePos(error.pos[0]);
    throw new InputError(`not valid YAML or JSON: ${error.message}`, {
      file,
      line,
      remedy: 'Check the indentation, quotes and brackets.',
    });
  }
  try {
    const value: unknown = document.toJS({ maxAliasCount: MAX_ALIAS_EXPANSIONS });
    return { value, locate: (path) => ({ file, line: lineCounter.linePos(offsetOf(document, path)).line || 1 }) };
  } catch (cause) {
    throw new InputError(`its aliases cannot be expanded: ${(cause as Error).message}`, {
      file,
      remedy: `Define each anchor before its use, quote text that starts with *, and keep to ${MAX_ALIAS_EXPANSIONS} expansions.`,
    });
  }
}
