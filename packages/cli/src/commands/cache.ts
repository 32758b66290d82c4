import { InputError } from '@driftbeam/core';
import {
  type CacheFile,
  findDamage,
  planPrune,
  type PruneLimits,
  removeCacheFiles,
  surveyCache,
} from '@driftbeam/pipeline';
import type { CommandModule } from 'yargs';
import { RUN_FLAGS, textFlag } from '../flags';
import { printable } from '../terminal';

interface CacheFlags {
  action: string;
  cache: string;
  json?: boolean;
  'older-than'?: string;
  'max-size'?: string;
  all?: boolean;
  'dry-run'?: boolean;
}

interface Answer {
  data: object;
  lines: string[];
  fault?: InputError;
}

const PREFIXES = ['', 'k', 'M', 'G', 'T'];
const DAY_MS = 86_400_000;
const PRUNE_FLAGS = ['older-than', 'max-size', 'all', 'dry-run'] as const;

const bytesOf = (files: readonly CacheFile[]): number => files.reduce((sum, { bytes }) => sum + bytes, 0);
const entriesOf = (files: readonly CacheFile[]): CacheFile[] => files.filter(({ kind }) => kind === 'entries');
const totalsOf = (files: readonly CacheFile[]): object => ({ entries: entriesOf(files).length, bytes: bytesOf(files) });

function formatSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(bytes || 1) / 3), PREFIXES.length - 1);
  return `${(bytes / 1000 ** power).toFixed(power > 0 ? 1 : 0)} ${PREFIXES[power]}B`;
}

function formatTotals(files: readonly CacheFile[]): string {
  const count = entriesOf(files).length;
  return `${count} ${count === 1 ? 'entry' : 'entries'}, ${formatSize(bytesOf(files))}`;
}

function parseSize(text: string): number {
  const match = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i?))?b?$/i.exec(text);
  if (!match) throw new InputError(`"${text}" is not a size`, { file: '--max-size', remedy: 'Write it like 500MB.' });
  const power = PREFIXES.findIndex((prefix) => prefix.toLowerCase() === (match[2] ?? '').toLowerCase());
  return Number(match[1]) * (match[3] ? 1024 : 1000) ** power;
}

function parseDays(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new InputError(`"${text}" is not a number of days`, { file: '--older-than', remedy: 'Write it like 30.' });
}

function list(files: CacheFile[]): Answer {
  const stageOf = ({ stage }: CacheFile): string => stage ?? '(damaged)';
  const stages = [...new Set(entriesOf(files).map(stageOf))].sort().map((stage) => {
    const entries = entriesOf(files).filter((entry) => stageOf(entry) === stage);
    const hashes = new Set(entries.flatMap(({ tables }) => tables));
    const tables = files.filter(({ kind, hash }) => kind === 'tables' && hashes.has(hash));
    const ages = entries.map(({ usedMs }) => Math.max(0, Date.now() - usedMs) / DAY_MS).sort((a, b) => a - b);
    const [newest_days, oldest_days] = [ages[0], ages[ages.length - 1]].map((days) => Number(days.toFixed(2)));
    return { stage, entries: entries.length, bytes: bytesOf([...entries, ...tables]), newest_days, oldest_days };
  });
  const width = Math.max('stage'.length, ...stages.map(({ stage }) => stage.length));
  const row = (stage: string, entries: string, size: string, age: string): string =>
    `${stage.padEnd(width)}${entries.padStart(9)}${size.padStart(10)}  ${age}`;
  const rows = stages.map(({ stage, entries, bytes, newest_days, oldest_days }) => {
    const ages = new Set([newest_days, oldest_days].map((days) => days.toFixed(1)));
    return row(stage, String(entries), formatSize(bytes), [...ages].join(' to '));
  });
  const table = rows.length > 0 ? [row('stage', 'entries', 'size', 'days since use'), ...rows, ''] : [];
  return { data: { ...totalsOf(files), stages }, lines: [...table, `The cache holds ${formatTotals(files)}.`] };
}

function verify(files: CacheFile[], folder: string): Answer {
  const damaged = [...findDamage(files)].map(([{ path, stage }, reason]) => ({ file: path, stage, reason }));
  const data = { ...totalsOf(files), damaged };
  if (damaged.length === 0) return { data, lines: [`The cache is intact: ${formatTotals(files)}.`] };
  const fault = new InputError(`${damaged.length} of the cache's ${files.length} files cannot be used`, {
    file: folder,
    remedy: 'A run computes anew what it needs, and "driftbeam cache prune" removes the rest.',
  });
  return { data, lines: damaged.map(({ file, reason }) => `${file}: ${reason}`), fault };
}

function prune(files: CacheFile[], flags: CacheFlags): Answer {
  const { 'older-than': days, 'max-size': size, 'dry-run': dryRun = false, all } = flags;
  const limits: PruneLimits = {
    olderThanDays: days === undefined ? undefined : parseDays(days),
    maxBytes: size === undefined ? undefined : parseSize(size),
    all,
  };
  const removed = planPrune(files, limits);
  if (!dryRun) removeCacheFiles(removed);
  const gone = new Set(removed);
  const kept = files.filter((file) => !gone.has(file));
  const paths = removed.map(({ path }) => path);
  const summary = `${formatTotals(removed)} in ${removed.length} files, leaving ${formatTotals(kept)}.`;
  return {
    data: { dry_run: dryRun, removed: { ...totalsOf(removed), files: paths }, kept: totalsOf(kept) },
    lines: dryRun ? [...paths, `Would remove ${summary}`] : [`Removed ${summary}`],
  };
}

function answer(flags: CacheFlags): Answer {
  const files = surveyCache(flags.cache);
  if (flags.action === 'prune') return prune(files, flags);
  const stray = PRUNE_FLAGS.find((name) => flags[name] !== undefined);
  if (stray) throw new InputError(`--${stray} goes with prune`, { remedy: 'Write "driftbeam cache prune".' });
  return flags.action === 'verify' ? verify(files, flags.cache) : list(files);
}

export const cacheCommand: CommandModule<object, CacheFlags> = {
  command: 'cache [action]',
  describe: 'List, verify or prune the cache',
  builder: (yargs) =>
    yargs
      .positional('action', {
        type: 'string',
        choices: ['list', 'verify', 'prune'],
        default: 'list',
        describe: 'prune removes what is damaged, orphaned or abandoned, and what its options add',
      })
      .options({
        cache: RUN_FLAGS.cache,
        json: { type: 'boolean', describe: 'Print the answer as JSON' },
        'older-than': textFlag('older-than', 'Prune entries that no run has used for this many days'),
        'max-size': textFlag('max-size', 'Prune the entries longest unused, down to a size such as 500MB'),
        all: { type: 'boolean', describe: 'Prune every entry' },
        'dry-run': { type: 'boolean', describe: 'Name what prune would remove, and remove nothing' },
      })
      .example('$0 cache', 'Entries, sizes and ages by stage')
      .example('$0 cache prune --older-than 30', 'Remove what no run has used for a month'),
  handler(flags) {
    const { data, lines, fault } = answer(flags);
    const text = flags.json ? JSON.stringify({ cache: flags.cache, ...data }, null, 2) : printable(lines.join('\n'));
    process.stdout.write(`${text}\n`);
    if (fault) throw fault;
  },
};
