// What `driftbeam` starts as. Node's compile cache covers only what is loaded after it is enabled, hence the late import.
import module from 'node:module';

// Node 20 has no compile cache. Where its folder cannot be written, Node goes on without it.
(module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

await import('./main');
