import { hostProcess, readEnv } from '../../core/host/runtime.js';
import { throttle } from '../debounce.js';
import { noop } from '../thenable.js';
import type { TaskNode } from './plan.js';
import { statusLine } from './status.js';

/** Where a status tree is written, such as `process.stdout`. */
export interface StatusStream {
  /** Takes text, with its line ends. */
  write(text: string): unknown;
  /** Whether it is a terminal, on which the tree is redrawn in place. */
  readonly isTTY?: boolean;
  /** The terminal's height. */
  readonly rows?: number;
}

/** Shows the tasks of a run. */
export interface StatusView {
  update(node: TaskNode): void;
  close(): void;
}

const REDRAW_INTERVAL = 50;
const DEEPEST_INDENT = 16;
const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';
const ERASE_BELOW = '\x1b[J';

const lineOf = ({ state, name, depth }: TaskNode): string =>
  `${statusLine(state, name, Math.min(depth, DEEPEST_INDENT))}\n`;

function inTreeOrder(nodes: TaskNode[]): TaskNode[] {
  const ordered = [];
  const stack = nodes.filter(({ depth }) => depth === 0).reverse();
  for (let node; (node = stack.pop());) {
    ordered.push(node);
    for (const branch of node.branches.toReversed()) stack.push(branch);
  }
  return ordered;
}

/** `true` stands for standard error, or the console where there is none. */
export function createStatusView(nodes: TaskNode[], output: StatusStream | true): StatusView {
  const stream: StatusStream =
    output === true
      ? (hostProcess()?.stderr ?? { write: (text) => console.log(text.trimEnd()) })
      : output;
  if (stream.isTTY && readEnv('TERM') !== 'dumb') return liveView(inTreeOrder(nodes), stream);
  return { update: (node) => stream.write(lineOf(node)), close: noop };
}

function liveView(nodes: TaskNode[], stream: StatusStream): StatusView {
  let height = 0;

  function draw(lines: string[]): void {
    // A line that wrapped would spoil the count of rows to go back up.
    const up = height > 0 ? `\x1b[${height}A` : '';
    stream.write(`${up}\r${ERASE_BELOW}${WRAP_OFF}${lines.join('')}${WRAP_ON}`);
    height = lines.length;
  }

  // Rows that have scrolled off cannot be redrawn, so a tall tree shows only what runs.
  const redraw = throttle(() => {
    const rows = stream.rows || 24;
    if (nodes.length < rows) return draw(nodes.map(lineOf));
    const running = nodes.filter(({ state }) => state === 'pending').slice(0, rows - 2);
    draw([...running.map(lineOf), ` …  ${nodes.length - running.length} more\n`]);
  }, REDRAW_INTERVAL);

  return {
    // A stream that fails here fails again in `close`, where the caller hears of it.
    update: () => void redraw().catch(noop),
    close() {
      redraw.cancel();
      draw(nodes.map(lineOf));
    },
  };
}
