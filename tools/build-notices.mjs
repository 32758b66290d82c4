// The licence notices of the libraries that a build has bundled, from the bundler's own list of what went in.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const NOTICES_FILE = 'THIRD-PARTY-NOTICES.txt';

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const NOTICE = /^(licen[cs]e|copying|notice|copyright|unlicense)/i;
/** A README's section on the licence, up to the next heading. */
const README_SECTION = /^#+ *licen[cs]e\b.*\n([^]*?)(?=^#|(?![^]))/im;
const RULE = '='.repeat(80);

const blockComments = (file) => readFileSync(file, 'utf8').match(/\/\*[^]*?\*\//g) ?? [];

/** `sources` are its files that were bundled. A package with no licence file often has the text at their head. */
function noticeOf(folder, sources) {
  const read = (name) => readFileSync(join(folder, name), 'utf8').replaceAll('\r', '').trim();
  const { name, version, license, author, homepage } = JSON.parse(read('package.json'));
  const files = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? entry.name : []));
  const texts = files
    .filter((file) => NOTICE.test(file))
    .sort()
    .map(read);
  if (texts.length === 0) {
    if (!license) throw new Error(`${name} states no licence, so it cannot be bundled`);
    const readme = files.find((file) => /^readme/i.test(file));
    const holder = author?.name ?? author ?? `the authors of ${name}`;
    const header = sources.flatMap(blockComments).find((comment) => /copyright/i.test(comment));
    texts.push(`By ${holder}.`, header ?? README_SECTION.exec(readme ? read(readme) : '')?.[1].trim());
  }
  const heading = `${name} ${version}${license ? ` (${license.type ?? license})` : ''}`;
  return [`${RULE}\n${heading}${homepage ? `\n${homepage}` : ''}\n${RULE}`, ...texts.filter(Boolean)].join('\n\n');
}

/** `metafiles` are esbuild's, with paths from `root`. A library of which nothing is left in the output is not listed. */
export function noticesOf(root, metafiles) {
  const inputs = metafiles.flatMap(({ outputs }) =>
    Object.values(outputs).flatMap((file) => Object.entries(file.inputs)),
  );
  // A path with a namespace, such as lazy:, is code that the build itself wrote.
  const paths = inputs.flatMap(([path, { bytesInOutput }]) =>
    bytesInOutput > 0 && !/^[^/]{2,}:/.test(path) ? path : [],
  );
  const folderOf = (path) => PACKAGE_FOLDER.exec(path)?.[0];
  const sourcesIn = (folder) => paths.filter((path) => folderOf(path) === folder).map((path) => join(root, path));
  const folders = [...new Set(paths.map(folderOf))].filter(Boolean);
  const notices = new Set(folders.map((folder) => noticeOf(join(root, folder), sourcesIn(folder).sort())));
  const preface = 'The JavaScript files beside this one hold code from these libraries, under their own licences.';
  return `${[preface, ...[...notices].sort()].join('\n\n')}\n`;
}
