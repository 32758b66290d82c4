import type { RunEvent } from '@driftbeam/pipeline';

const CLEAR_LINE = '\r\x1b[K';
const REDRAW_MS = 80;
/** In a log, a long run says this often where it is. */
const LOG_EVERY_MS = 10_000;
const MOST_WARNINGS_OF_A_KIND = 5;

/** Text from a user's files must not reach a terminal as control codes. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');

export interface RunDisplay {
  show(event: RunEvent): void;
  close(): void;
}

/** Shows warnings and progress: on a terminal in place, and elsewhere as a line now and then. */
export function displayRun(stream: Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'>): RunDisplay {
  const clear = stream.isTTY ? CLEAR_LINE : '';
  const line = (text: string): unknown => stream.write(`${clear}${printable(text)}\n`);
  const warnings = new Map<string, Set<string>>();
  let drawn = { step: '', atMs: 0 };
  let loggedAtMs = Date.now();

  return {
    show(event) {
      if (event.type === 'warning') {
        const seen = warnings.get(event.code) ?? new Set();
        if (!seen.has(event.message) && seen.size < MOST_WARNINGS_OF_A_KIND) line(`warning: ${event.message}`);
        warnings.set(event.code, seen.add(event.message));
      } else if (stream.isTTY && event.type === 'finished') {
        const { name, state, reason } = event.outcome;
        line(state === 'ran' ? `ran     ${name}: ${reason}` : `cached  ${name}`);
        drawn = { step: '', atMs: 0 };
      } else if (event.type === 'progress') {
        const { step, done, total, message } = event;
        const text = `...     ${step} ${total > 1 ? `${done}/${total} ` : ''}${message}`.replaceAll('\n', ' ');
        if (stream.isTTY && (step !== drawn.step || Date.now() - drawn.atMs >= REDRAW_MS)) {
          stream.write(clear + printable(text).slice(0, (stream.columns || 80) - 1));
          drawn = { step, atMs: Date.now() };
        } else if (!stream.isTTY && Date.now() - loggedAtMs >= LOG_EVERY_MS) {
          line(text.trimEnd());
          loggedAtMs = Date.now();
        }
      }
    },
    close() {
      stream.write(clear);
      for (const [code, { size }] of warnings) {
        if (size > MOST_WARNINGS_OF_A_KIND)
          line(`warning: and ${size - MOST_WARNINGS_OF_A_KIND} more of the kind ${code}`);
      }
    },
  };
}
