import { jest } from '@jest/globals';
import { displayRun } from './terminal';

function shown(isTTY, events) {
  let text = '';
  const display = displayRun({ isTTY, columns: 30, write: (piece) => (text += piece) });
  events.forEach(display.show);
  display.close();
  return text;
}

const progress = { type: 'progress', step: 'ingest', done: 3, total: 9, message: 'a-very-long-file-name.csv' };

test('progress is drawn on a terminal alone, within its width, and then wiped', () => {
  expect(shown(false, [progress])).toBe('');
  expect(shown(true, [progress])).toBe('\r\x1b[K...     ingest 3/9 a-very-lon\r\x1b[K');
});

test('warnings lose their control codes, and a flood of one kind is counted', () => {
  const warnings = [0, 0, 1, 2, 3, 4, 5, 6].map((i) => ({ type: 'warning', code: 'gap', message: `\x1b${i}` }));
  const lines = shown(false, warnings).trimEnd().split('\n');
  expect(lines).toEqual([...[0, 1, 2, 3, 4].map((i) => `warning: \ufffd${i}`), 'warning: and 2 more of the kind gap']);
});

test('a log gets a line of progress every ten seconds', () => {
  jest.useFakeTimers();
  let text = '';
  const display = displayRun({ isTTY: false, write: (piece) => (text += piece) });
  for (let done = 1; done <= 8; done++) {
    jest.advanceTimersByTime(3000);
    display.show({ ...progress, done, message: '' });
  }
  jest.useRealTimers();
  expect(text).toBe('...     ingest 4/9\n...     ingest 8/9\n');
});
