import type * as Fs from 'node:fs';
import { builtinModule, hostProcess } from '../host/runtime.js';

export type StreamName = 'stdout' | 'stderr';

/** Where a logger's lines go. */
export interface Sink {
  write(line: string): void;
  /** Resolves when all lines so far have left the process. */
  flush(): Promise<void>;
}

type StandardStream = NodeJS.WriteStream & {
  fd?: number;
  _handle?: { setBlocking?(isBlocking: boolean): void };
};

/** Writes a whole line before it returns, and so waits for a full pipe. */
function writeNow(fs: typeof Fs, fd: number, line: string): void {
  let rest: string | Uint8Array = line;
  for (let size = Buffer.byteLength(line); size > 0;) {
    try {
      const written: number = fs.writeSync(fd, rest as string);
      size -= written;
      if (size > 0) rest = Buffer.from(rest as string).subarray(written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/**
 * Standard output or error, or else the console. Node's stream keeps what a pipe does not take at
 * once, and loses it at exit, so lines go straight to the file descriptor where that can be done.
 */
export function standardSink(name: StreamName): Sink {
  const stream = hostProcess()?.[name] as StandardStream | undefined;
  const fs = builtinModule<typeof Fs>('node:fs');
  const fd = stream?.isTTY ? undefined : stream?.fd;
  // What the program prints itself must not queue up either, or our lines would land within it.
  stream?._handle?.setBlocking?.(true);
  let failure: unknown;
  return {
    write(line) {
      try {
        if (!stream) console.log(line.trimEnd());
        // Test runners and other tools capture output by giving the stream a `write` of their own.
        else if (fs && fd && !Object.hasOwn(stream, 'write')) writeNow(fs, fd, line);
        else stream.write(line);
      } catch (error) {
        // A reader that has had enough, such as `head`, is no failure.
        if ((error as NodeJS.ErrnoException).code !== 'EPIPE') failure ??= error;
      }
    },
    async flush() {
      if (stream?.writableLength) await new Promise((resolve) => stream.write('', resolve));
      const error = failure;
      failure = undefined;
      if (error) throw error;
    },
  };
}
