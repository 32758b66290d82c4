import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { InputError } from '../errors';
import { packagePath } from '../package-folder';
import { check, suggest } from './check';
import { readConfigFile, within } from './config-file';
import { type Source, sourceOf, sourceSchema } from './source';

const reference = z.union([z.string().min(1), sourceSchema]);

/** One source or several, each a catalogue name, a file or the description in place. */
export const sourceReferencesSchema = z.union([z.string().min(1), sourceSchema, z.array(reference).min(1)]);
export type SourceReferences = z.output<typeof sourceReferencesSchema>;

/** A file holds one source or a list of them. */
function readSourceFile(file: string): Source[] {
  const content = readConfigFile(file);
  const entries = Array.isArray(content.value) ? content.value.map((_, i) => within(content, i)) : [content];
  if (entries.length === 0) throw new InputError('the list of sources is empty', { file, remedy: 'Add a source.' });
  return entries.map((entry) => sourceOf(check(sourceSchema, entry, 'the source')));
}

let catalogue: readonly Source[] | undefined;

function sourceCatalogue(): readonly Source[] {
  return (catalogue ??= readSourceFile(packagePath('presets', 'sources.yaml')));
}

const plain = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

function lookUp(name: string, baseFolder: string): Source[] {
  const known = sourceCatalogue().find((source) =>
    [source.name, ...(source.aliases ?? [])].some((alias) => plain(alias) === plain(name)),
  );
  if (known) return [known];
  const file = resolve(baseFolder, name);
  if (existsSync(file)) return readSourceFile(file);
  const names = sourceCatalogue().map((source) => source.name);
  throw new InputError(`the source "${name}" is neither in the catalogue nor a file`, {
    remedy: `${suggest(name, names)} Any other source needs a file with name, ra_deg and dec_deg.`,
  });
}

/** The sources referred to, each once; with no references, the whole catalogue. Paths are relative to `baseFolder`. */
export function loadSources(references: SourceReferences | undefined, baseFolder: string): Source[] {
  if (references === undefined) return [...sourceCatalogue()];
  const sources = [references]
    .flat()
    .flatMap((one) => (typeof one === 'string' ? lookUp(one, baseFolder) : sourceOf(one)));
  const byName = new Map<string, Source>();
  for (const source of sources) {
    if (!isDeepStrictEqual(byName.get(source.name) ?? source, source)) {
      throw new InputError(`two different sources are named "${source.name}"`, { remedy: 'Rename or remove one.' });
    }
    byName.set(source.name, source);
  }
  return [...byName.values()];
}
