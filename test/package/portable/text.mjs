const SINGLE_BYTE = [
  ...'ibm866 koi8-r koi8-u macintosh x-mac-cyrillic x-user-defined windows-874 ibm850 x-mac-ce'.split(
    ' ',
  ),
  ...[2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15, 16].map((part) => `iso-8859-${part}`),
  ...[0, 1, 2, 3, 4, 5, 6, 7, 8].map((page) => `windows-125${page}`),
];
const MULTI_BYTE = 'big5 euc-jp euc-kr gb18030 gbk iso-2022-jp shift_jis utf-8 utf-16le utf-32be';

function checksum(text) {
  let sum = 0;
  for (let i = 0; i < text.length; i++) sum = (Math.imul(sum, 31) + text.charCodeAt(i)) | 0;
  return sum;
}

/** Every pair of bytes that starts above ASCII, each after `prefix` and before `suffix`. */
function everyPair(prefix, suffix) {
  const bytes = [];
  for (let pair = 0x8000; pair <= 0xffff; pair++)
    bytes.push(...prefix, pair >> 8, pair & 0xff, ...suffix);
  return Uint8Array.from(bytes);
}

export default async function ({ createRng, text }) {
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const noise = createRng(1).bytes(50_000);
  const digitsEveryOther = noise.map((byte, i) => (i % 2 ? 0x30 + (byte % 10) : 0x81 + (byte % 4)));
  const samples = [noise, digitsEveryOther, everyPair([], [10]), everyPair([0x8f], [10])];
  const decode = (bytes, encoding) => text.decodeText(bytes, { encoding }).text;
  const russian = text.encodeText('Мы долго гуляли по старому городу.', { encoding: 'koi8-r' });
  const names = ['Œuvre de Łódź', 'oeuvre de lodz', 'Oeuvre de Lodz SA', 'Oeuvres de Lodz', 'Zoë'];
  const hidden = `👩\u200d💻${text.encodeZeroWidth('hi')}`;
  const { output, steps } = text.brainfuck
    .compileBrainfuck(',[>,]<[<]>[+.>]', { eof: 'zero' })
    .run('HAL'.repeat(9));
  return {
    singleByte: SINGLE_BYTE.map((encoding) => [encoding, decode(everyByte, encoding)]),
    multiByte: MULTI_BYTE.split(' ').map((encoding) => [
      encoding,
      ...samples.map((bytes) => checksum(decode(bytes, encoding))),
    ]),
    detected: [text.detectEncoding(russian), await text.readText(new Blob([russian]))],
    ranked: text.rankEncodings(Uint8Array.of(0xc9, 0xd7, 0xc1, 0xce), { language: 'zh-TW' }),
    written: ['shift_jis', 'euc-jp', 'gbk', 'big5', 'euc-kr'].map((encoding) => {
      const all = decode(samples[2], encoding).replace(/[\ufffd\n]/g, '');
      return checksum(text.encodeText(all, { encoding }).join());
    }),
    clusters: [
      await text.clusterByKey(names),
      await text.clusterByDistance(names, { radius: 4 }),
      await text.clusterSimilar(names, { tickMs: 0 }),
    ],
    strings: [...names, 'ΟΔΟΣ 東京Tower 👩\u200d💻'].map((name) => [
      text.camelCase(name),
      text.slugify(name),
      text.displayWidth(name),
      text.truncate(name, 8),
      text.wrap(name, 6),
    ]),
    found: text.createSearch(names).search('ouevre lodz'),
    keywords: new text.KeywordParser(['c++', 'café']).parse('CAFÉ in C++', { positions: true }),
    hidden: [text.decodeZeroWidth(hidden), text.stripInvisible(hidden)],
    brainfuck: [output, steps],
  };
}
