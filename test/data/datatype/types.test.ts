import { expect, test } from 'vitest';
import { typeErrors } from '../../support/types.js';

const HEAD = `import { Datatype, type Descriptor, type Infer, type InferInput, type NamedDescriptor } from 'sundrykit/data';
  const same = <A,>() => <B,>(_: B, ..._proof: Same<A, B> extends true ? [] : [never]) => {};`;

const MISTAKES = [
  `{ t: 'strng' }`,
  `{ t: 'nubmer' }`,
  `{ t: 'interger' }`,
  `{ t: 'uint8' }`,
  `{ t: 'string', minLenght: 3 }`,
  `{ t: 'string', min: 3 }`,
  `{ t: 'string', format: 'mail' }`,
  `{ t: 'uInt8', default: 'x' }`,
  `{ t: 'enum', values: ['a'], default: 'b' }`,
  `{ t: 'array' }`,
  `{ t: 'array', type: { t: 'boolen' } }`,
  `{ t: 'union', types: [{ t: 'date' }, { t: 'date', pattern: 'a' }] }`,
  `{ t: 'object', properties: [{ n: 'a', t: 'string', optinal: true }] }`,
  `{ t: 'a', define: { a: { t: 'strng' } } }`,
  `{ t: 'string', refine: (text) => text.toFixed() }`,
];

test('a misspelt type or option does not compile, and what compiled before still does', () => {
  const code = `${HEAD}
    ${MISTAKES.map((each) => `// @ts-expect-error\nnew Datatype(${each});`).join('\n')}
    for (const t of ['rate', 'data', 'int24', 'strings', 'byte', 'tree', 'email'] as const) new Datatype({ t });
    new Datatype({ t: 'int24', format: 5, message: 1 });
    new Datatype({ t: 'tuple', size: 2 });
    new Datatype({ t: 'strng', define: { strng: { t: 'string' } } });
    declare const [name, wide, fields]: [string, Descriptor, NamedDescriptor[]];
    new Datatype({ t: name, min: 1 });
    new Datatype({ t: 'enum', values: ['a'], default: name, nullable: true });
    new Datatype({ t: 'object', properties: [...fields, { n: 'a', ...wide }] });
    const loose = { t: 'object', properties: [{ n: 'a', t: 'string' }, { n: 'b', t: 'uInt8', max: 1 }] };
    new Datatype(loose);
    const make = <D extends Descriptor>(d: D): Datatype<D> => new Datatype(d);
    const list = <D extends Descriptor>(type: D) => new Datatype({ t: 'array', type });
    const objectOf = <P extends readonly NamedDescriptor[]>(properties: P) => new Datatype({ t: 'object', properties });
    const choice = <V extends readonly string[]>(values: V) => new Datatype({ t: 'enum', values });
    const read = <D extends Descriptor>(type: Datatype<D>): [D, string] => [type.descriptor, type.descriptor.t];
    same<string[]>()(list({ t: 'string' } as const).parse([]));
    class Own<D extends Descriptor> extends Datatype<D> { constructor(d: D) { super(d); } }`;
  expect(typeErrors(code)).toEqual([]);
});

test('composed, recursive and derived types are inferred', () => {
  const code = `${HEAD}
    import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
    const age = new Datatype({ t: 'uInt8', refine: (n) => n.toFixed() });
    const user = new Datatype({ t: 'object', properties: [
      { n: 'name', t: 'string', refine: { test: (text) => text.trim(), message: 'blank' } },
      { n: 'age', t: age, optional: true },
      { n: 'role', t: 'enum', values: ['a', 'b'], default: 'a' },
      { n: 'ages', t: 'set', type: age },
    ] });
    type User = { name: string; age?: number | undefined; role: 'a' | 'b'; ages: Set<number> };
    same<User>()(user.convert({}));
    same<User>()(user.refine(({ name }) => name.length > 0).parse({}));
    same<User>()(user.decoderFor(age).fromBinary(new Uint8Array()));
    const input: InferInput<typeof user> = { name: '', age: '3', ages: ['1'] };
    // @ts-expect-error the name has no default
    const lacking: InferInput<typeof user> = { ages: [] };
    const standard: StandardSchemaV1<typeof input, User> & StandardJSONSchemaV1 = user.converting;
    const wide: Datatype[] = [age, user, user.partial()];

    same<{ name: string; age?: number | undefined }>()(user.pick('name', 'age').parse({}));
    same<{ role: 'a' | 'b' }>()(user.omit('name', 'age').omit('ages').parse({}));
    same<{ name?: string | undefined }>()(user.pick('name').partial().parse({}));
    same<{ name: Date; id: bigint }>()(user.pick('name').extend([{ n: 'id', t: 'int64' }, { n: 'name', t: 'date' }]).parse({}));
    same<{ name: string }[]>()(new Datatype({ t: 'array', type: user.pick('name') }).parse([]));
    // @ts-expect-error
    user.pick('nmae');
    // @ts-expect-error
    user.extend([{ n: 'id', t: 'strng' }]);

    const tree = new Datatype({ t: 'node', define: { node: { t: 'object', properties: [
      { n: 'value', t: age },
      { n: 'children', t: 'array', type: { t: 'node' } },
    ] } } });
    same<number>()(tree.parse({}).children[0].children[0].value);
    const json = new Datatype({ t: 'json', define: { json: { t: 'union', types: [
      { t: 'string' }, { t: 'array', type: { t: 'json' } }, { t: 'record', type: { t: 'json' } },
    ] } } });
    json.toBinary(['a', { b: ['c'] }]);
    // @ts-expect-error
    json.toBinary(['a', { b: [1] }]);

    const row = new Datatype({ t: 'tuple', types: [{ t: 'literal', value: 1 }, { t: 'unknown' }, { t: 'date', optional: true }] });
    same<[1, unknown, (Date | undefined)?]>()(row.parse([]));
    same<[string, ...number[]]>()(new Datatype({ t: 'tuple', types: [{ t: 'string' }], rest: age }).parse([]));`;
  expect(typeErrors(code)).toEqual([]);
});
