// For server entries only: this file imports Node's modules.
import { fileURLToPath } from 'node:url';
import { checkString } from '../checks/check.js';
import { isUrl } from '../values/kind.js';

/** A path, or a `file:` URL. */
export type FilePath = string | URL;

/** The URL may be a string too, as `import.meta.resolve` gives it. */
export function toPath(action: string, file: FilePath): string {
  const isFileUrl = (isUrl(file) || typeof file === 'string') && /^file:\/\//.test(`${file}`);
  const path = isFileUrl ? fileURLToPath(file) : file;
  checkString(action, { path });
  return path as string;
}
