import fc from 'fast-check';
import { fingerprint, ngramFingerprint, phoneticKey } from 'sundrykit/text';
import { expect, test } from 'vitest';

test.each([
  ['Façade  d’Œuvre', 'doeuvre facade'],
  ['STRAẞE\u00a0ﬁve\u2003Łódź\nb', 'b five lodz strasse'],
  ['Þór Ĳssel Ǆ ꜳ Ȣ İz Đà Nẵng', 'aa da dz ijssel iz nang ou thor'],
  ['O´Neil a−b “x” Hawaiʻi', 'ab hawaii oneil x'],
  ['this,that !', 'thisthat'],
  ['Йод', 'йод'],
])('the fingerprint of %j', (text, key) => {
  expect(fingerprint(text)).toBe(key);
});

test.each([
  ['ΟΔΥΣΣΕΑΣ ΠΑΠΑΔΟΠΟΥΛΟΣ', 'Οδυσσέας Παπαδόπουλος'],
  ['Семёнова', 'Семенова'],
  ['Ивано́в', 'Иванов'],
  ['مُحَمَّد أحمـد', 'محمد احمد'],
  ['שָׁלוֹם', 'שלום'],
])('%s and %s differ only in optional marks', (a, b) => {
  expect(fingerprint(a)).toBe(fingerprint(b));
});

test.each(['й', 'ї', 'ѓ', 'が', 'कि'])(
  'the mark of %s makes another letter, and stays',
  (letter) => {
    expect(fingerprint(letter)).toBe(letter);
  },
);

test('every accented letter of the Latin blocks folds to ASCII', () => {
  const letters = [
    [0xc0, 0x17f],
    [0x1c4, 0x1f5],
    [0x1f8, 0x21b],
    [0x1e00, 0x1e9e],
    [0x1ea0, 0x1ef9],
    [0xfb00, 0xfb06],
  ]
    .flatMap(([first, last]) =>
      Array.from({ length: last - first + 1 }, (_, i) => String.fromCharCode(first + i)),
    )
    .filter((letter) => /\p{L}/u.test(letter));
  expect(letters.filter((letter) => !/^[a-z]+$/.test(fingerprint(letter)))).toEqual([]);
});

test('a key does not depend on how accents are stored, or on a word in another script', () => {
  const unit = fc.oneof(
    fc.integer({ min: 0, max: 0x24f }),
    fc.integer({ min: 0x1e00, max: 0x206f }),
    fc.constant(32),
  );
  fc.assert(
    fc.property(fc.array(unit), (codes) => {
      const text = String.fromCharCode(...codes);
      expect(fingerprint(text.normalize('NFD'))).toBe(fingerprint(text));
      expect(fingerprint(`${text} 語`, { stopWords: ['語'] })).toBe(fingerprint(text));
    }),
    { numRuns: 1000 },
  );
});

test('n-gram keys', () => {
  // The example in OpenRefine's manual.
  expect([ngramFingerprint('Paris'), ngramFingerprint('Paris', { size: 1 })]).toEqual([
    'arispari',
    'aiprs',
  ]);
  expect(ngramFingerprint('The New-York', { stopWords: ['the'] })).toBe(
    ngramFingerprint('new york'),
  );
  expect([ngramFingerprint('É'), ngramFingerprint('')]).toEqual(['e', '']);
});

// Worked from the rules of Metaphone.
test.each(
  Object.entries({
    Knight: 'NT',
    Smith: 'SM0',
    quick: 'KK',
    fox: 'FKS',
    jumped: 'JMPT',
    over: 'OFR',
    lazy: 'LS',
    Wright: 'RT',
    White: 'WT',
    school: 'SKL',
    science: 'SNS',
    judge: 'JJ',
    nation: 'NXN',
    Xavier: 'SFR',
    lamb: 'LM',
    Philipp: 'FLP',
    '42 Москва': '42 МОСКВА',
  }),
)('%s sounds like %s', (word, key) => {
  expect(phoneticKey(word)).toBe(key);
});

test('names that sound alike share a key', () => {
  expect(phoneticKey('Stephen Smyth')).toBe(phoneticKey('Smith, Steven'));
  expect(phoneticKey('Catherine Müller')).toBe(phoneticKey('Kathryn Miller'));
});
