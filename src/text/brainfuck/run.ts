import { checkFunction } from '../../core/checks/check.js';
import { limitExceeded } from '../../core/checks/limit.js';
import { toBytes, type Bytes } from '../../core/values/bytes.js';

/**
 * What `,` reads: text as UTF-8, bytes, or a function that is called whenever more is needed and
 * gives nothing at the end.
 */
export type BrainfuckInput = string | Bytes | (() => string | Bytes | undefined);

/** Options for {@link BrainfuckProgram.run}. */
export interface BrainfuckRunOptions {
  /** Gets the output as it comes: after each line, before more input is asked for, and at any end. */
  readonly onOutput?: (bytes: Uint8Array<ArrayBuffer>) => void;
}

/** What a program did. */
export interface BrainfuckResult {
  /** The output, read as UTF-8. */
  readonly output: string;
  /** The output as it was written. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The cells at the end. */
  readonly memory: Uint8Array<ArrayBuffer>;
  /** The cell that the pointer ended on. */
  readonly dataPointer: number;
  /** The commands that a plain interpreter would have carried out. */
  readonly steps: number;
}

interface Exports {
  run(): void;
  memory: WebAssembly.Memory;
  dataPointer: { value: number };
  steps: { value: bigint };
}

const ACTION = 'BrainfuckProgram.run';
const END_OF_INPUT = -1;
const LONGEST_HELD_LINE = 4096;

const inputBytes = (input: string | Bytes): Uint8Array =>
  typeof input === 'string' ? new TextEncoder().encode(input) : toBytes(ACTION, input);

class Output {
  private buffer = new Uint8Array(256);
  private length = 0;
  private reported = 0;

  constructor(
    private readonly limit: number,
    private readonly onOutput: BrainfuckRunOptions['onOutput'],
  ) {}

  write(byte: number): void {
    if (this.length === this.limit) {
      throw limitExceeded(ACTION, {
        what: 'the output',
        option: 'maxOutputBytes',
        limit: this.limit,
      });
    }
    if (this.length === this.buffer.length) {
      const grown = new Uint8Array(this.length * 2);
      grown.set(this.buffer);
      this.buffer = grown;
    }
    this.buffer[this.length++] = byte;
    if (byte === 10 || this.length - this.reported >= LONGEST_HELD_LINE) this.flush();
  }

  flush(): void {
    const start = this.reported;
    this.reported = this.length;
    if (start < this.length) this.onOutput?.(this.buffer.slice(start, this.length));
  }

  bytes(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.length);
  }
}

function readerOf(input: BrainfuckInput, output: Output): () => number {
  let more = typeof input === 'function' ? input : undefined;
  let bytes = inputBytes(typeof input === 'function' ? '' : input);
  let next = 0;
  return () => {
    if (next === bytes.length && more) {
      output.flush();
      [bytes, next] = [inputBytes(more() ?? ''), 0];
      if (bytes.length === 0) more = undefined;
    }
    return next < bytes.length ? bytes[next++] : END_OF_INPUT;
  };
}

export function runModule(
  module: WebAssembly.Module,
  input: BrainfuckInput,
  settings: BrainfuckRunOptions & { memorySize: number; maxSteps: number; maxOutputBytes: number },
): BrainfuckResult {
  const { onOutput, maxSteps } = settings;
  if (onOutput !== undefined) checkFunction(ACTION, { onOutput });
  const output = new Output(settings.maxOutputBytes, onOutput);
  const env = {
    read: readerOf(input, output),
    write: (byte: number) => output.write(byte),
    outOfSteps() {
      throw limitExceeded(ACTION, {
        what: 'the number of steps',
        option: 'maxSteps',
        limit: maxSteps,
      });
    },
  };
  const program = new WebAssembly.Instance(module, { env }).exports as unknown as Exports;
  try {
    program.run();
  } finally {
    output.flush();
  }
  const bytes = output.bytes();
  return {
    output: new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes),
    bytes,
    memory: new Uint8Array(program.memory.buffer.slice(0, settings.memorySize)),
    dataPointer: program.dataPointer.value,
    steps: Number(program.steps.value),
  };
}
