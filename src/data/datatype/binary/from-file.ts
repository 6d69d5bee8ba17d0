import type { Bytes } from '../../../core/values/bytes.js';
import { Nodes } from '../build.js';
import { Datatype, DEFAULT_MAX_SIZE, type DatatypeOptions } from '../datatype.js';
import { asDescriptor } from '../link.js';
import { asBytes } from './decoder.js';
import { readFileHead } from './file.js';
import { dumpOf, linkDump } from './layout.js';

/**
 * The Datatype that a file of `toBinaryFile` carries, for a program that has none of its own for it.
 * The start of the file is enough. The values of a custom datatype are read as their bytes.
 */
export function datatypeFromBinaryFile(bytes: Bytes, options: DatatypeOptions = {}): Datatype {
  const action = 'datatypeFromBinaryFile';
  const { dump } = readFileHead(
    action,
    asBytes(action, bytes),
    options.maxSize ?? DEFAULT_MAX_SIZE,
  );
  const { root } = new Nodes(linkDump(action, dump), false, 256);
  // Dumped again, it has no pattern or other rule that a stranger's file could bring.
  return new Datatype(asDescriptor(linkDump(action, dumpOf(root.descriptor!))), options);
}
