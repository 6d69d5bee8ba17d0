import { badInput } from '../../core/errors/common.js';
import { detectBom } from '../../text/encoding/bom.js';

const CODE_PAGES: Readonly<Record<string, string>> = {
  874: 'windows-874',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  65001: 'utf-8',
};

/** As `canonicalEncoding`, for just the encodings that a runtime reads. It throws for the others. */
function encodingOf(charset: string): string {
  const bare = charset.toLowerCase().replace(/[-_]/g, '');
  const [, bits, order = 'le'] = /^utf(16|32)(le|be)?$/.exec(bare) ?? [];
  if (bits) return `utf-${bits}${order}`;
  const page = /^(?:cp|ms|win|windows)(\d+)$/.exec(bare)?.[1];
  for (const label of [charset, bare]) {
    try {
      return new TextDecoder(label).encoding;
    } catch {
      // The next spelling may be a label.
    }
  }
  const alias = page ? (CODE_PAGES[page] ?? `cp${page}`) : charset.replaceAll('_', '-');
  return new TextDecoder(alias).encoding;
}

function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let i = 0; i < bytes.length; i += 4) {
    text += String.fromCodePoint(view.getUint32(i, isLittleEndian));
  }
  return text;
}

/**
 * Reads a body strictly, in the charset that it names. The runtime does the work, which keeps the
 * SDK's tables out of an API's bundle. Node lacks some rare codes, so `serve` has its own decoder.
 */
export function bodyText(bytes: Uint8Array, charset: string): string {
  const { encoding = encodingOf(charset), length } = detectBom(bytes) ?? {};
  const content = bytes.subarray(length);
  if (encoding.startsWith('utf-32')) return decodeUtf32(content, encoding.endsWith('le'));
  const decoder = new TextDecoder(encoding, { fatal: true });
  if (encoding === 'utf-8') return decoder.decode(content);
  // As a stream, because Node's shortcut for a whole text takes windows-1252 for Latin-1.
  const text = decoder.decode(content, { stream: true }) + decoder.decode();
  if (encoding !== 'euc-kr' || !/[\x80-\x9f]/.test(text)) return text;
  throw badInput('ERR_INVALID_TEXT', "this runtime cannot read Windows' additions to euc-kr");
}
