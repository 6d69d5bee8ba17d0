import { isErrorOf } from '../../../core/values/kind.js';
import type { CustomDatatype, Descriptor } from '../descriptor.js';
import { notEncodable, type Node } from '../node.js';

/** A custom value is written after its length, so its codec can reach no other bytes. */
export function customNode(custom: CustomDatatype, options: Descriptor): Node {
  const contextOf = (buffer: ArrayBuffer) => ({ view: new DataView(buffer), offset: 0 });
  return {
    expected: `a valid ${options.t}`,
    test: (x) => Boolean(custom.validate(x, options)),
    fault: () => 'invalid_value',
    write(w, x) {
      if (!custom.toBinary || !custom.getBinarySize) notEncodable(options.t);
      const buffer = new ArrayBuffer(custom.getBinarySize(x, options));
      custom.toBinary(x, buffer, contextOf(buffer), options);
      w.varint(buffer.byteLength);
      w.raw(new Uint8Array(buffer));
    },
    read(r) {
      if (!custom.fromBinary) notEncodable(options.t);
      const { buffer } = r.raw(r.varint());
      try {
        return custom.fromBinary(buffer, contextOf(buffer), options);
      } catch (error) {
        if (!isErrorOf(error, RangeError)) throw error;
        return r.fail(`the bytes do not hold a ${options.t} (${error.message})`);
      }
    },
    repair: (value) => custom.setValid?.(value, options),
    initial: () => (custom.getDef ? custom.getDef(options) : custom.setValid?.(undefined, options)),
  };
}
