import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createLogger, setLogger } from 'sundrykit';
import { osmFilter, parseFilter, printFilter, toOverpassQL } from 'sundrykit/network/overpass';
import { sundryError } from '../support/errors.js';
import { fileOf, idsOf, node, relation, way } from './helpers.js';

const matches = async (filter, tags = {}) =>
  (await idsOf(await fileOf([node(1, 0, 0, tags)]), filter)).length > 0;
const text = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'"\'\\[]();~$^*.|/\n\t\r ua'),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  ),
});

describe('parsing and printing', () => {
  test('what the engine refuses without quotes gets them', () => {
    expect(toOverpassQL('rel [addr:street = Ströck] // shops\n /* only */ (7);')).toBe(
      'relation["addr:street"="Ströck"](id:7);',
    );
    expect(toOverpassQL('(node[a^"b.c"];(way(if:debug(1+2)*3););)')).toBe(
      '(node["a"~"(^|;)b\\\\.c(;|$)"];way(if:(1 + 2) * 3););',
    );
    expect(printFilter('node(0.00000012,0,1,1)')).toBe('node(0.00000012,0,1,1)');
  });

  test.each([
    ['', 1, 'expected node, way, relation or nwr, found the end'],
    ['nodes[a]', 1, 'found "nodes"'],
    ['node[a=b', 9, 'expected "]"'],
    ['node[a="b]', 8, 'never closed'],
    ['node[😀]', 6, 'expected a key'],
    ['node["😀"=]', 10, 'expected a value'],
    ['node[a~"(b"]', 8, 'bad regular expression'],
    ['node[a~"(?i)b"]', 8, 'nothing before "?"'],
    ['node(1,2)', 6, 'need "id:"'],
    ['node(91,0,92,1)', 6, 'latitudes'],
    ['node(poly:"1 1 2 2")', 11, '3 or more pairs'],
    ['node(around:5,1)', 13, 'pairs'],
    ['node(newer:"soon")', 12, 'expected a time'],
    ['node(area:1)', 6, 'leave off areas'],
    ['node(if:constructor())', 9, 'no function'],
    ['node(if:1 +)', 12, 'expected a value'],
    ['node;way;', 6, 'a union is written'],
  ])('%s fails at column %d', (filter, column, message) => {
    expect(() => parseFilter(filter)).toThrow(sundryError('ERR_INVALID_FILTER', message));
    expect(() => parseFilter(filter)).toThrow(
      expect.objectContaining({ details: { line: 1, column } }),
    );
  });

  test('an error points at its place', () => {
    expect(() => parseFilter('(\r\nway[a b];)')).toThrow('line 2, column 7\nway[a b];)\n      ^');
  });

  test.each(['(', 'node(if:' + '!'.repeat(600), 'node(if:' + '1+'.repeat(600)])(
    'nesting has a limit (%#)',
    (start) => {
      expect(() => parseFilter(start + '('.repeat(1e5))).toThrow(
        sundryError('ERR_LIMIT_EXCEEDED', 'maxDepth'),
      );
    },
  );

  const kind = (name, fields) =>
    fc.record({ kind: fc.constant(name), ...fields }, { noNullPrototype: true });
  const number = (min, max) => fc.double({ min, max, noNaN: true }).map((value) => value + 0);
  const places = (minLength) =>
    fc.array(fc.tuple(number(-180, 180), number(-90, 90)), { minLength });
  const pattern = fc.constantFrom('^a.*$', '\\.', '[[:digit:]"]+', "(a|'b')\\\\");
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 5 },
      kind('value', { value: fc.oneof(text, number(0, 1e30)) }),
      kind('call', { name: fc.constantFrom('id', 'length', 'is_closed', 'count_tags') }),
      kind('call', {
        name: fc.constantFrom('t', 'debug', 'count_by_role'),
        argument: tie('expression'),
      }),
      kind('unary', { operator: fc.constantFrom('!', '-'), operand: tie('expression') }),
      kind('binary', {
        operator: fc.constantFrom(...'|| && == != < <= > >= + - * /'.split(' ')),
        left: tie('expression'),
        right: tie('expression'),
      }),
      kind('ternary', { test: tie('expression'), yes: tie('expression'), no: tie('expression') }),
    ),
  }));
  const condition = fc.oneof(
    kind('has', { key: text, negated: fc.boolean() }),
    kind('tag', { key: text, operator: fc.constantFrom('=', '!=', '^', '%'), value: text }),
    kind('regex', { key: text, value: pattern, negated: fc.boolean(), ignoreCase: fc.boolean() }),
    kind('keyRegex', { key: pattern, value: pattern, ignoreCase: fc.boolean() }),
    kind('box', {
      bounds: fc.record({
        south: number(-90, 0),
        west: number(-180, 180),
        north: number(0, 90),
        east: number(-180, 180),
      }),
    }),
    kind('around', { metres: number(0, 1e7), line: places(1) }),
    kind('poly', { ring: places(3) }),
    kind('id', { ids: fc.array(fc.maxSafeInteger(), { minLength: 1 }) }),
    kind('uid', { ids: fc.array(fc.nat(), { minLength: 1 }) }),
    kind('user', { names: fc.array(text, { minLength: 1 }) }),
    kind('newer', { timestamp: fc.constant('2020-02-29T01:02:03Z') }),
    { weight: 4, arbitrary: kind('if', { expression }) },
  );
  const statement = fc.record({
    type: fc.constantFrom('node', 'way', 'relation', 'nwr', 'wr'),
    conditions: fc.array(condition, { maxLength: 4 }),
  });
  const filter = fc.record({ statements: fc.array(statement, { minLength: 1, maxLength: 3 }) });

  test('printing a filter and parsing it gives the same filter', () => {
    fc.assert(
      fc.property(filter, (tree) => {
        expect(parseFilter(printFilter(tree))).toEqual(tree);
        expect(toOverpassQL(toOverpassQL(tree))).toBe(toOverpassQL(tree));
      }),
      { numRuns: 500 },
    );
  });

  test('damaged text parses, or fails with a column', () => {
    fc.assert(
      fc.property(filter, fc.nat(), text, (tree, at, junk) => {
        const whole = printFilter(tree);
        try {
          parseFilter(
            whole.slice(0, at % whole.length) + junk + whole.slice((at % whole.length) + 1),
          );
        } catch (error) {
          expect(error).toEqual(sundryError('ERR_INVALID_FILTER', 'column'));
        }
      }),
      { numRuns: 500 },
    );
  });
});

describe('the template', () => {
  test('any text stays one value, and in a pattern matches only itself', async () => {
    await fc.assert(
      fc.asyncProperty(text, async (value) => {
        for (const filter of [
          osmFilter`node[a=${value}]`,
          osmFilter`node[a="${value}"]`,
          osmFilter`node[a='${value}']`,
        ]) {
          expect(filter.statements).toEqual([
            { type: 'node', conditions: [{ kind: 'tag', key: 'a', operator: '=', value }] },
          ]);
        }
        const file = await fileOf([node(1, 0, 0, { a: value }), node(2, 0, 0, { a: `${value}x` })]);
        expect(await idsOf(file, osmFilter`node[a~"^${value}$"][a~${value}]`)).toEqual(['n1']);
      }),
    );
  });

  test('numbers, lists and dates', () => {
    const filter = osmFilter`node(id:${[1, 2]})(user:${['a', 'b']})(newer:${new Date(0)})(around:${5},${-1e-7},${2})`;
    expect(printFilter(filter)).toBe(
      'node(id:1,2)(user:"a","b")(newer:"1970-01-01T00:00:00Z")(around:5,-0.0000001,2)',
    );
    for (const bad of [undefined, NaN, [], {}])
      expect(() => osmFilter`node[a=${bad}]`).toThrow(sundryError('ERR_INVALID_ARGUMENT'));
    expect(() => osmFilter`node // ${'\n[a]'}`).toThrow('comment');
  });
});

describe('meaning', () => {
  // The first two groups are what the Overpass engine 0.7.62 was seen to do.
  test.each([
    't["none"]==""',
    '""<-5',
    '!(""==0)',
    '""+1==1',
    '""*2',
    '"0.50"==0.5',
    '"010"==8',
    '"0x10"==16',
    '!"0.0"',
    'is_closed()=="NaW"',
    '1+2*3==7',
    '8-2-1==5',
    '8/2/2==2',
    '--1==1',
    '(0?1:0?2:3)==3',
    '1||0&&0',
    '"10">"9"',
    '"10a"<"9a"',
    '"a"+1=="a1"',
    'version()==""',
    '!is_tag("constructor")',
    'type()=="node"',
    'count_members()==0',
  ])('%s', async (expression) => {
    expect([
      await matches(`node(if:${expression})`),
      await matches(`node(if:!(${expression}))`),
    ]).toEqual([true, false]);
  });

  test.each([
    ['[a~"^[[:digit:]]+$"]', '12', '1a'],
    ['[a~"^\\\\w+$"]', 'Größe', 'a b'],
    ['[a~"\\\\d"]', 'd', '1'],
    ['[a~"^\\.$"]', 'x', 'xy'],
    ['[a~"^Ö",i]', 'öl', 'ol'],
    ['[a~"^[]\\\\]$"]', '\\', 'a'],
    ['[a~"^ab+?$"]', 'a', 'b'],
    ['[a~"\\\\<über\\\\>"]', 'ja über', 'darüber'],
    ['[a^pizza]', 'kebap;pizza', 'kebap; pizza'],
    ['[a%foo]', 'Le FÖÓ', 'fo'],
    ['[a%"Föö"]', 'Fo\u0308o\u0308', 'Fö'],
    ['[a%strasse]', 'Straße', 'Strase'],
    ['[a%"straße"]', 'STRASSE', 'Straat'],
    ['[a%lodz]', 'Łódź', 'Lod'],
    ['[a%"a.b"]', 'A.B', 'axb'],
  ])('%s takes %s and not %s', async (condition, yes, no) => {
    expect([
      await matches(`node${condition}`, { a: yes }),
      await matches(`node${condition}`, { a: no }),
    ]).toEqual([true, false]);
  });

  test('lengths and distances are on a sphere whose quarter is 10,000 km', async () => {
    const file = await fileOf([
      node(1, 0, 0),
      node(2, 90, 0),
      node(3, 0, 180),
      node(4, 0, -179.9991),
      way(1, [1, 2]),
      way(2, [1, 2, 3]),
      relation(1, ['w1', 'w2', 'w9']),
    ]);
    expect(await idsOf(file, 'wr(if:length()==1e7*(type()=="way"?id():3))')).toEqual([
      'w1',
      'w2',
      'r1',
    ]);
    expect(await idsOf(file, 'node(around:100.01,0,180)')).toEqual(['n3', 'n4']);
    expect(await idsOf(file, 'node(around:99.99,0,180)')).toEqual(['n3']);
    expect(await idsOf(file, 'node(around:112,89.999,77)')).toEqual(['n2']);
  });

  test('debug logs its value and passes it on', async () => {
    const lines = [];
    setLogger(createLogger({ write: (line) => lines.push(line) }));
    onTestFinished(() => setLogger(undefined));
    expect(await matches('node(if:debug(id()+41)==42)')).toBe(true);
    expect(lines).toEqual([expect.stringContaining('"42"')]);
  });
});
