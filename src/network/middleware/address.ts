/** IPv4 is `::ffff:0:0/96` within IPv6, which is also how a server on `::` reports it. */
const IPV4_PREFIX = 0xffffn << 32n;

const OCTET = /^(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)$/;

export const isIpv4 = (address: bigint): boolean => address >> 32n === 0xffffn;

/** An IP address of either version as 128 bits, or undefined if the text is none. */
export function parseAddress(text: string): bigint | undefined {
  if (!text.includes(':')) {
    const octets = text.split('.');
    if (octets.length !== 4 || !octets.every((octet) => OCTET.test(octet))) return undefined;
    return IPV4_PREFIX | octets.reduce((bits, octet) => (bits << 8n) | BigInt(octet), 0n);
  }
  const bare = text.replace(/%[\w.-]+$/, '');
  if (!/^[\da-f:.]+$/i.test(bare) || !URL.canParse(`http://[${bare}]`)) return undefined;
  // The URL parser has checked it, and leaves only groups of hex digits and at most one `::`.
  const halves = new URL(`http://[${bare}]`).hostname.slice(1, -1).split('::');
  const [head, tail = []] = halves.map((half) => (half ? half.split(':') : []));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups.reduce((bits, group) => (bits << 16n) | BigInt(`0x${group}`), 0n);
}

/** The test for an address or a range such as `10.0.0.0/8`, or undefined if the text is neither. */
export function parseRange(text: string): ((address: bigint) => boolean) | undefined {
  const [, start = '', length] = /^([^/]+)(?:\/(\d+))?$/.exec(text) ?? [];
  const first = parseAddress(start);
  const width = start.includes(':') ? 128 : 32;
  const free = BigInt(width - Number(length ?? width));
  if (first === undefined || free < 0) return undefined;
  return (address) => address >> free === first >> free;
}
