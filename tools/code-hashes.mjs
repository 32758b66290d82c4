// A stage's cache key covers its code. This works that hash out from what the bundler found.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';

const sha256 = (content) => createHash('sha256').update(content).digest('hex');
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** The files that the entries reach, lazy imports included, and the packages that they leave outside the bundle. */
function reach(inputs, entries) {
  const files = new Set(entries);
  const externals = new Set();
  for (const file of files) {
    for (const { path, external } of inputs[file].imports) {
      if (!external) files.add(path);
      else if (!isBuiltin(path)) externals.add(path.match(/^(@[^/]+\/)?[^/]*/)[0]);
    }
  }
  return { files, externals };
}

/** One hash for each bundled package that is tagged as a stage, by the name of its folder. */
export function stageCodeHashes(root, inputs) {
  const locked = readJson(root, 'package-lock.json').packages;
  const fileHashes = new Map();
  const hashFile = (file) => {
    if (!fileHashes.has(file)) fileHashes.set(file, sha256(readFileSync(join(root, file))));
    return fileHashes.get(file);
  };
  const entryOf = (name) => `packages/${name}/src/index.ts`;
  const hashPackage = (name) => {
    const entries = [entryOf(name), `packages/${name}/src/worker.ts`].filter((file) => file in inputs);
    const { files, externals } = reach(inputs, entries);
    const versions = [...externals].flatMap((id) => {
      const version = locked[`node_modules/${id}`]?.version;
      return version ? [`${id}@${version}`] : [];
    });
    const contents = [...files].filter((file) => !file.startsWith('(disabled):')).map(hashFile);
    return sha256([...contents, ...versions].sort().join('\n'));
  };
  const stages = readdirSync(join(root, 'packages')).filter(
    (name) => entryOf(name) in inputs && readJson(root, 'packages', name, 'project.json').tags.includes('layer:stage'),
  );
  return Object.fromEntries(stages.map((name) => [name, hashPackage(name)]));
}
