import {
  checker,
  checkLimit,
  checkOneOf,
  checkOptionsObject,
  checkRenamed,
} from '../../core/checks/check.js';
import { messageOf } from '../../core/errors/causes.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import type { Bytes } from '../../core/values/bytes.js';
import { emit } from './emit.js';
import { parse } from './parse.js';
import {
  runModule,
  type BrainfuckInput,
  type BrainfuckResult,
  type BrainfuckRunOptions,
} from './run.js';
import { sourceText } from './source.js';

/** What `,` does at the end of the input: it leaves the cell, stores 0, or stores 255. */
export type BrainfuckEof = 'no-change' | 'zero' | 'all-bits';

/** Options for {@link compileBrainfuck}. */
export interface BrainfuckOptions {
  /** The number of cells, up to 2^30. The pointer wraps at both ends. @defaultValue 30000 */
  readonly memorySize?: number;
  /** What `,` does at the end of the input. @defaultValue 'no-change' */
  readonly eof?: BrainfuckEof;
  /** The most commands that a run may carry out, as a plain interpreter counts. @defaultValue Infinity */
  readonly maxSteps?: number;
  /** The most bytes that a run may write. @defaultValue 64 MiB */
  readonly maxOutputBytes?: number;
  /** The most commands in the source. @defaultValue 4,000,000 */
  readonly maxCommands?: number;
  /** How deeply loops may nest. @defaultValue 1000 */
  readonly maxDepth?: number;
}

/** A compiled program. */
export interface BrainfuckProgram {
  /** The WebAssembly module, which also runs without this package. */
  readonly wasm: Uint8Array<ArrayBuffer>;
  /** Runs the program to its end on fresh memory. It blocks the thread. */
  run(input?: BrainfuckInput, options?: BrainfuckRunOptions): BrainfuckResult;
}

const ACTION = 'compileBrainfuck';
const EOF_VALUES = { 'no-change': undefined, zero: 0, 'all-bits': 255 };

const checkMemorySize = /* @__PURE__ */ checker(
  'a whole number from 1 to 2^30',
  (x) => Number.isInteger(x) && x >= 1 && x <= 1 << 30,
);

function unsupported(reason: string, cause?: unknown): SundryError {
  const options = { status: 'FAILED_PRECONDITION', cause } as const;
  return new SundryError('ERR_UNSUPPORTED_RUNTIME', `${ACTION}: ${reason}`, options);
}

function checkRuntime(): void {
  const needed = ['WebAssembly', 'TextEncoder', 'TextDecoder'];
  const missing = needed.filter((name) => !(name in globalThis));
  if (missing.length > 0) throw unsupported(`this runtime has no ${missing.join(' and no ')}`);
}

function compileModule(wasm: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(wasm);
  } catch (cause) {
    const advice =
      "A page's Content-Security-Policy must allow 'wasm-unsafe-eval', and a Cloudflare Worker can only import a .wasm file";
    throw unsupported(
      `this runtime refuses to compile WebAssembly (${messageOf(cause)}). ${advice}`,
      cause,
    );
  }
}

/**
 * Compiles Brainfuck to WebAssembly. Cells have 8 bits and wrap.
 *
 * @example
 * ```ts
 * compileBrainfuck(',[.,]', { eof: 'zero' }).run('echo').output; // 'echo'
 * ```
 */
export function compileBrainfuck(
  source: string | Bytes,
  options: BrainfuckOptions = {},
): BrainfuckProgram {
  checkOptionsObject(ACTION, options, 'memorySize');
  checkRenamed(ACTION, options, { eofBehavior: 'eof' });
  const {
    memorySize = 30_000,
    eof = 'no-change',
    maxSteps = Infinity,
    maxOutputBytes = 64 * 1024 * 1024,
    maxCommands = 4_000_000,
    maxDepth = 1000,
  } = options;
  checkMemorySize(ACTION, { memorySize });
  checkOneOf(ACTION, { eof }, Object.keys(EOF_VALUES));
  checkLimit(ACTION, { maxSteps, maxOutputBytes, maxCommands, maxDepth });
  checkRuntime();
  const tree = parse(sourceText(source), { memorySize, maxCommands, maxDepth });
  let wasm: Uint8Array<ArrayBuffer>;
  try {
    wasm = emit(tree, { memorySize, maxSteps, eofValue: EOF_VALUES[eof] });
  } catch (cause) {
    // Only raised limits let a program exhaust the stack or the memory.
    const message = `${ACTION}: the program is too deep or too large for this engine`;
    throw new SundryError('ERR_LIMIT_EXCEEDED', message, { status: 'RESOURCE_EXHAUSTED', cause });
  }
  const module = compileModule(wasm);
  return {
    wasm,
    run: (input = '', { onOutput } = {}) =>
      runModule(module, input, { onOutput, memorySize, maxSteps, maxOutputBytes }),
  };
}
