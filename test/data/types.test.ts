import { expect, test } from 'vitest';
import { typeErrors } from '../support/types.js';

const SAME = `const same = <A,>() => <B,>(_: B, ..._proof: Same<A, B> extends true ? [] : [never]) => {};`;

test('tables are inferred, and a wrong schema does not compile', () => {
  const code = `import { arrayValues, buildEnvelope, buildSchema, entity, nested, objectValues, unionOf, type EntitiesOf } from 'sundrykit/data';
    ${SAME}
    interface User { id: number; name: string; mentor?: User | null; posts: Post[] }
    interface Team { id: string; size: number }
    interface Post { id: string; at: Date; author: User; roles: Record<string, Team>; owner: User | Team }
    declare const post: Post;

    const teams = buildSchema(entity<Team>().id((team) => team.size).name('teams'));
    const users = buildSchema(entity<User>().id('id').name('users')
      .prop('mentor', 'users').prop('posts', arrayValues(() => posts))
      .merge((earlier, later) => (earlier.name > later.name ? earlier : { ...earlier, ...later })));
    const posts = buildSchema(entity<Post>().id('id').name('posts')
      .prop('author', users).prop('roles', objectValues(teams))
      .prop('owner', unionOf({ user: users, team: teams }, (owner: User | Team) => 'size' in owner ? 'team' : 'user')));

    const { result, entities } = posts.normalize(post);
    same<string>()(result);
    same<'users' | 'posts' | 'teams'>()(null! as keyof EntitiesOf<typeof posts>);
    same<{ id: number; name: string; mentor?: string | null; posts: string[] }>()(entities.users[1]);
    same<Date>()(entities.posts.a.at);
    same<string>()(entities.posts.a.author);
    same<number>()(entities.posts.a.roles.admin);
    same<{ id: string; schema: 'user' } | { id: number; schema: 'team' }>()(entities.posts.a.owner);
    same<Post>()(posts.denormalize(result, entities));
    same<Post[]>()(posts.denormalize(posts.normalizeMany([post]).result, entities));

    const byName = entity<Post>().id('id').name('posts').prop('author', 'users');
    const whole = buildSchema(byName.define(entity<User>().id(['id', 'name']).name('users').prop('posts', arrayValues('posts'))));
    same<string[]>()(whole.normalize(post).entities.users.a.posts);
    const tags = buildSchema(entity((text: string) => ({ text })).id('text').name('tags'));
    same<{ text: string }>()(tags.normalize('a').entities.tags.a);

    interface Note { id: string; meta: { views: number; team: Team } }
    const notes = buildSchema(entity<Note>().id('id').name('notes').prop('meta', nested({ team: teams })));
    const page = buildEnvelope(nested({ data: arrayValues(notes) }));
    const fetched = page.normalize({ next: 2, data: [] as Note[] });
    same<{ next: number; data: string[] }>()(fetched.result);
    same<{ views: number; team: number }>()(page.mergeEntities({}, fetched.entities).notes.a.meta);
    same<{ next: number; data: Note[] }>()(page.denormalize(fetched.result, fetched.entities));
    // @ts-expect-error no such nested property
    entity<Note>().prop('meta', nested({ owner: teams }));
    // @ts-expect-error no such property
    entity<Post>().prop('writer', users);
    // @ts-expect-error no such id
    entity<Post>().id('key');
    // @ts-expect-error the wrong entity
    entity<Post>().prop('author', teams);
    // @ts-expect-error a list needs arrayValues
    entity<User>().prop('posts', posts);
    // @ts-expect-error not a list
    entity<Post>().prop('author', arrayValues(users));
    // @ts-expect-error no id
    buildSchema(entity<Post>().name('posts'));
    // @ts-expect-error users is not defined
    buildSchema(byName).normalize(post);
    // @ts-expect-error the wrong input
    posts.normalize({ id: 'a' });
    // @ts-expect-error no such table
    entities.comments;`;
  expect(typeErrors(code)).toEqual([]);
});

test('a value type is inferred from its descriptor', () => {
  const code = `import { Datatype, registerDatatype, type Infer, type Descriptor } from 'sundrykit/data';
    import type { StandardSchemaV1 } from '@standard-schema/spec';
    ${SAME}
    declare module 'sundrykit/data' { interface RegisteredDatatypes { link: URL } }
    registerDatatype('link', { validate: (x) => x instanceof URL, getDef: () => new URL('a:b'), getBinarySize: (url) => url.href.length });
    const type = new Datatype({ t: 'object', properties: [
      { n: 'id', t: 'uInt64' },
      { n: 'name', t: 'shortString', optional: true },
      { n: 'at', t: 'date', nullable: true },
      { n: 'role', t: 'enum', values: ['a', 1] },
      { n: 'rows', t: 'array', type: { t: 'object', properties: [{ n: 'x', t: 'int32Array' }] } },
      { n: 'either', t: 'union', types: [{ t: 'boolean' }, { t: 'link' }] },
      { n: 'map', t: 'map', key: { t: 'int8' }, type: { t: 'record', type: { t: 'unlisted' } } },
    ] });
    type Value = { id: bigint; name?: string | undefined; at: Date | null; role: 'a' | 1; rows: { x: Int32Array }[];
      either: boolean | URL; map: Map<number, Record<string, unknown>> };
    same<Value>()(type.defaultValue());
    same<Value>()(null! as Infer<typeof type>);
    same<Value>()(null! as StandardSchemaV1.InferOutput<typeof type>);
    const standard: StandardSchemaV1<Value> = type;
    const input: unknown = 1;
    if (type.validate(input)) same<Value>()(input);
    const wide: Datatype = type;
    same<unknown>()(new Datatype(JSON.parse('') as Descriptor).coerce(1));
    // @ts-expect-error
    type.toBinary({ id: 1 });`;
  expect(typeErrors(code)).toEqual([]);
});
