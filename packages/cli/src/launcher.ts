// What `driftbeam` starts as. Compiling the command would take longer than a cached run, so it comes with V8's bytecode.

// An import statement would load every part of these modules.
const { readFileSync, renameSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { fileURLToPath } = process.getBuiltinModule('node:url');
const { Script } = process.getBuiltinModule('node:vm');

/** The build sets this for one trial run, so the bytecode covers the functions that a calibration calls. */
const SAVING = process.env.DRIFTBEAM_SAVE_BYTECODE === '1';

/** V8 refuses another version's bytecode, but checks only the source's length. So the file starts with its source. */
function readBytecode(file: string, source: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(file);
    return source.equals(stored.subarray(0, source.length)) ? stored.subarray(source.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Runs one of the build's scripts, and gives its exports. */
function load(name: string): unknown {
  const filename = fileURLToPath(new URL(`${name}.cjs`, import.meta.url));
  const bytecodeFile = `${filename}.${process.platform}-${process.arch}.bytecode`;
  const source = readFileSync(filename);
  const cachedData = SAVING ? undefined : readBytecode(bytecodeFile, source);
  const script = new Script(source.toString('latin1'), { filename, cachedData });
  if (SAVING) {
    process.once('exit', () => {
      const temporary = `${bytecodeFile}.${process.pid}.tmp`;
      writeFileSync(temporary, Buffer.concat([source, script.createCachedData()]));
      renameSync(temporary, bytecodeFile);
    });
  }
  const module = { exports: {} };
  script.runInThisContext()(module, requireInScript, import.meta.url);
  return module.exports;
}

const requireInstalled = createRequire(import.meta.url);
let vega: unknown;
/** Vega is a script of its own, as only a report needs it. */
const requireInScript = (id: string): unknown => (id === 'vega' ? (vega ??= load(id)) : requireInstalled(id));

load('command');

// Node 20 optimises so eagerly that on a short run its compiler takes the cores from the work. Other versions tier
// differently. This comes last, as V8 refuses bytecode made under other flags, Node's own included.
if (process.versions.v8.startsWith('11.'))
  process.getBuiltinModule('node:v8').setFlagsFromString('--interrupt-budget=500000 --no-turbo-loop-peeling');
