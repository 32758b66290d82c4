// Finds the options and flags that the texts in the source name, wherever they are written.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { packagePath } from '@driftbeam/core';
import { globSync } from 'tinyglobby';
import ts from 'typescript';

export interface Mention {
  file: string;
  name: string;
}

/** Stands for the computed part of a template. */
const HOLE = '\0';
const FILE_TYPE = /\.(html|json|ya?ml|csv|png|svg|pdf|parquet|arrow|\w*fits|nc|h5|[cm]?[jt]s|md)$/;

function textOf(node: ts.Node): string | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (!ts.isTemplateExpression(node)) return undefined;
  return [node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join(HOLE);
}

export function textsIn(source: string): string[] {
  const texts: string[] = [];
  function visit(node: ts.Node): void {
    const text = ts.isImportDeclaration(node.parent ?? node) ? undefined : textOf(node);
    if (text !== undefined) texts.push(text);
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile('source.ts', source, ts.ScriptTarget.Latest, true));
  return texts;
}

/** As STAGE.OPTION, from that form in a sentence, or from "the STAGE option NAME". */
export function optionsIn(text: string, stages: readonly string[]): string[] {
  const stage = `(?<![\\w/.-])(${stages.join('|')})`;
  const forms = [`${stage}\\.([a-z]\\w*(?:\\.[a-z]\\w*)*)`, `the ${stage} option ([a-z]\\w*)`];
  return forms
    .flatMap((form) => (text.includes(' ') ? [...text.matchAll(new RegExp(form, 'g'))] : []))
    .filter(({ 0: whole, index }) => text[index + whole.length] !== HOLE)
    .filter(({ 0: whole, index }) => !FILE_TYPE.test(whole) || text[index + whole.length] === '=')
    .map(([, name, option]) => `${name}.${option}`);
}

const sources = new Map(
  globSync('packages/*/src/**/*.ts', { cwd: packagePath(), absolute: true, ignore: '**/*.test.ts' }).map((file) => [
    resolve(file),
    readFileSync(file, 'utf8'),
  ]),
);
const texts = [...sources].flatMap(([file, source]) => textsIn(source).map((text) => ({ file, text })));

/** Calls of any function that words `--set STAGE.${option}`, in its own file and in those that import it. */
function throughHelpers(): Mention[] {
  const helper = /(?:const|function) (\w+)\b[^;`]*`--set ([\w-]+)\.\$\{/g;
  return [...sources].flatMap(([home, definition]) =>
    [...definition.matchAll(helper)].flatMap(([, name, stage]) =>
      [...sources].flatMap(([file, source]) => {
        const from = new RegExp(`import \\{[^}]*\\b${name}\\b[^}]*\\} from '([^']+)'`).exec(source)?.[1];
        if (file !== home && !(from && resolve(dirname(file), `${from}.ts`) === home)) return [];
        const calls = source.matchAll(new RegExp(`\\b${name}\\(\\s*['\`](\\w+(?:\\.\\w+)*)`, 'g'));
        return [...calls].map(([, option]) => ({ file, name: `${stage}.${option}` }));
      }),
    ),
  );
}

export const advisedOptions = (stages: readonly string[]): Mention[] => [
  ...texts.flatMap(({ file, text }) => optionsIn(text, stages).map((name) => ({ file, name }))),
  ...throughHelpers(),
];

/** In sentences only. One that follows `npm` or `node`, or a style sheet's variable, is not ours. */
export const advisedFlags = (): Mention[] =>
  texts
    .filter(({ text }) => text.includes(' ') && !/\b(npm|node) [^.]*--|\bvar\(--/.test(text))
    .flatMap(({ file, text }) =>
      [...text.matchAll(/(?<=^|[\s(`'"])--[a-z][a-z-]*[a-z](?![\w\0-])/g)].map(([name]) => ({ file, name })),
    );
