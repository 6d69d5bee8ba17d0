import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of one of our programs. An application that was bundled into one file has none. */
export function ownProgram(name: string): string | undefined {
  try {
    // Not `new URL`, which webpack takes for an asset, and copies without its imports.
    const file = join(fileURLToPath(import.meta.url), '..', name);
    return existsSync(file) ? file : undefined;
  } catch {
    return undefined;
  }
}
