// Writes the library's type declarations to dist/types, with imports that resolve outside the repository.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('..', import.meta.url));
const outDir = join(root, 'dist', 'types');
const ENTRY = 'cli/src/index';

const base = ts.getParsedCommandLineOfConfigFile(join(root, 'tsconfig.json'), {}, ts.sys);
const options = {
  ...base.options,
  noEmit: false,
  declaration: true,
  emitDeclarationOnly: true,
  rootDir: join(root, 'packages'),
  outDir,
};
const ambient = base.fileNames.filter((file) => file.endsWith('.d.ts'));
const declarations = new Map();
const { diagnostics } = ts
  .createProgram([join(root, 'packages', `${ENTRY}.ts`), ...ambient], options)
  .emit(undefined, (file, text) => {
    declarations.set(
      relative(outDir, file)
        .split(sep)
        .join('/')
        .replace(/\.d\.ts$/, ''),
      text,
    );
  });
if (diagnostics.length > 0) {
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  process.exit(1);
}

/** The module that a specifier in `from` names, if it is one of ours. */
function moduleOf(specifier, from) {
  if (specifier.startsWith('@driftbeam/')) return `${specifier.slice('@driftbeam/'.length)}/src/index`;
  if (!specifier.startsWith('.')) return undefined;
  const path = posix.join(posix.dirname(from), specifier);
  return declarations.has(path) ? path : posix.join(path, 'index');
}

rmSync(outDir, { recursive: true, force: true });
const reached = new Set([ENTRY]);
for (const name of reached) {
  const text = declarations.get(name).replace(/(from |import\()(['"])(.+?)\2/g, (whole, lead, _quote, specifier) => {
    const target = moduleOf(specifier, name);
    if (!target) return whole;
    reached.add(target);
    return `${lead}'./${posix.relative(posix.dirname(name), target)}.js'`;
  });
  const file = join(outDir, `${name}.d.ts`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}
