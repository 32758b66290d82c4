// What `driftbeam` starts as. Compiling the command would take longer than a cached run, so it comes with V8's bytecode.

// An import statement would load every part of these modules.
const { createHash } = process.getBuiltinModule('node:crypto');
const { readFileSync, renameSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { fileURLToPath } = process.getBuiltinModule('node:url');
const { Script } = process.getBuiltinModule('node:vm');

/** The build sets this for one trial run, so the bytecode covers the functions that a calibration calls. */
const SAVING = process.env.DRIFTBEAM_SAVE_BYTECODE === '1';

/** V8 refuses another version's bytecode, but checks only the source's length. So the file starts with its hash. */
function readBytecode(file: string, hash: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(file);
    return hash.equals(stored.subarray(0, hash.length)) ? stored.subarray(hash.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Most of what the command makes as it loads stays, so a young heap that grew for it would only cost fresh memory. */
const FLAGS_TO_LOAD = '--semi-space-growth-factor=1';
/** Node 20 optimises so eagerly that on a short run its compiler takes the cores from the work. */
const FLAGS_TO_WORK = '--semi-space-growth-factor=2 --interrupt-budget=500000 --no-turbo-loop-peeling';
/** Node's own modules come as bytecode too, so those that every run needs are loaded before any flag is set. */
const ALWAYS_NEEDED = ['assert', 'net', 'os', 'stream', 'timers/promises', 'zlib'];

/** The flags are those of Node 20's V8, which refuses bytecode that was made under other flags than the present ones. */
function setFlags(flags: string): void {
  if (!process.versions.v8.startsWith('11.')) return;
  for (const name of ALWAYS_NEEDED) process.getBuiltinModule(name);
  process.getBuiltinModule('node:v8').setFlagsFromString(flags);
}

/** Runs one of the build's scripts, and gives its exports. */
function load(name: string): unknown {
  const filename = fileURLToPath(new URL(`${name}.cjs`, import.meta.url));
  const bytecodeFile = `${filename}.${process.platform}-${process.arch}.bytecode`;
  const source = readFileSync(filename);
  const hash = createHash('sha256').update(source).digest();
  const cachedData = SAVING ? undefined : readBytecode(bytecodeFile, hash);
  const script = new Script(source.toString('latin1'), { filename, cachedData });
  if (SAVING) {
    process.once('exit', () => {
      if (name !== 'command') setFlags(FLAGS_TO_WORK);
      const temporary = `${bytecodeFile}.${process.pid}.tmp`;
      writeFileSync(temporary, Buffer.concat([hash, script.createCachedData()]));
      renameSync(temporary, bytecodeFile);
    });
  } else if (name === 'command') setFlags(FLAGS_TO_LOAD);
  const module = { exports: {} };
  script.runInThisContext()(module, requireInScript, import.meta.url);
  return module.exports;
}

const requireInstalled = createRequire(import.meta.url);
let vega: unknown;
/** Vega is a script of its own, as only a report needs it. */
const requireInScript = (id: string): unknown => (id === 'vega' ? (vega ??= load(id)) : requireInstalled(id));

load('command');
if (!SAVING) setFlags(FLAGS_TO_WORK);
// Left to itself, Node would first take its heap apart and wait for its compiler.
process.once('beforeExit', () => process.exit());
