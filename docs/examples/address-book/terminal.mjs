import { stripAnsi } from 'sundrykit/text';

const BAR = 30;
/** Where progress goes to a file, a line is added this often, and so never for a quick job. */
const LOG_INTERVAL = 10_000;
let loggedAt = performance.now();

/** Users' text, without what a terminal would obey. */
export const plain = (text) => stripAnsi(text).replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, ' ');

/** Shows how far a step has come. With no step, it clears the line. */
export function showProgress(step, { done = 0, total = 1 } = {}) {
  const share = done / (total || 1);
  if (process.stderr.isTTY) {
    const bar = '█'.repeat(Math.round(share * BAR)).padEnd(BAR, '░');
    process.stderr.write(`\r\x1b[K${step ? `${step.padEnd(10)}${bar} ${done} of ${total}` : ''}`);
  } else if (step && total > 1000 && performance.now() - loggedAt > LOG_INTERVAL) {
    loggedAt = performance.now();
    console.error(`${step}: ${done} of ${total}`);
  }
}
