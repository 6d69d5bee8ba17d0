import { SundryError } from 'sundrykit';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { MODES, running, setUp, until } from './support.js';

describe.each(MODES)('in %s mode', (mode) => {
  test('members get their place, arguments and environment', async () => {
    const options = { args: ['a b'], execArgv: ['--no-deprecation'], env: { GREETING: 'hé' } };
    const { ipc } = await running({ mode, ...options });
    const common = { size: 2, args: ['a b'], execArgv: ['--no-deprecation'], greeting: 'hé' };
    expect((await ipc.requestAll('about')).values()).toEqual([
      { ...common, isMainThread: mode === 'process', isPrimary: true },
      { ...common, isMainThread: mode === 'process', isPrimary: false },
    ]);
  });

  test('values and errors survive the way from member to member', async () => {
    const { ipc } = await running({ mode });
    const cause = Object.assign(new TypeError('deep'), { code: 'E_DEEP', close() {} });
    const details = { id: 7n, at: new Date(5) };
    const error = new SundryError('ERR_X', 'x', { status: 'ABORTED', details, cause });
    const plain = {
      big: 2n ** 70n,
      date: new Date(1e12),
      set: new Set([NaN, undefined]),
      bytes: Uint8Array.of(1, 2),
      code: 'process.exit(9)',
    };
    const value = { plain, map: new Map([[1n, [error]]]), ['__proto__']: 1 };
    value.self = value;

    const back = await ipc.requestTo(0, 'call', ['ipc', 'requestTo', 1, 'echo', value]);
    expect(back.plain).toEqual(plain);
    expect(back.self).toBe(back);
    expect(Object.hasOwn(back, '__proto__')).toBe(true);
    const [copy] = back.map.get(1n);
    expect(copy).toBeInstanceOf(SundryError);
    expect(copy).toMatchObject({ code: 'ERR_X', status: 'ABORTED', details, stack: error.stack });
    expect(copy.cause).toBeInstanceOf(TypeError);
    expect({ ...copy.cause }).toEqual({ code: 'E_DEEP' });

    const large = new Uint8Array(5_000_000).fill(7);
    expect(Buffer.compare(await ipc.request('echo', large), large)).toBe(0);
    const refused = sundryError('ERR_NOT_CLONEABLE');
    await expect(ipc.request('echo', { f() {} })).rejects.toEqual(refused);
    await expect(ipc.request('unsendable')).rejects.toEqual(refused);
  });

  test('requests find their handler', async () => {
    const { ipc } = await running({ mode });
    const fromMember = (...args) => ipc.requestTo(0, 'call', ['ipc', ...args]);
    expect(await fromMember('request', 'only-1')).toBe(1);
    expect(await fromMember('requestTo', 1, 'from')).toBe(0);
    expect(await ipc.request('from')).toBe('manager');
    expect([await ipc.request('slow', 0), await ipc.request('slow', 0)].sort()).toEqual([0, 1]);

    const remove = ipc.handle('echo', () => 'the manager');
    expect(await fromMember('request', 'echo', 1)).toBe('the manager');
    remove();
    expect(await fromMember('request', 'echo', 1)).toBe(1);

    for (const name of ['missing', 'constructor', '__proto__']) {
      await expect(ipc.request(name)).rejects.toEqual(sundryError('ERR_NO_HANDLER', name));
      await expect(ipc.requestTo(1, name)).rejects.toEqual(sundryError('ERR_NO_HANDLER', name));
    }
    await expect(ipc.requestTo(2, 'who')).rejects.toEqual(sundryError('ERR_NO_SUCH_MEMBER'));
  });

  test('requestAll gives a result for each member', async () => {
    const { ipc } = await running({ mode, size: 3 });
    const all = await ipc.requestAll('tens');
    expect([all.values(), all.sum(), all.allOk(), all.errors()]).toEqual([
      [10, 20, 30],
      60,
      true,
      [],
    ]);

    const some = await ipc.requestAll('tens', 1);
    expect([some.values(), some.sum(), some.allOk()]).toEqual([[10, 30], 40, false]);
    expect(some.errors()).toEqual([{ clusterId: 1, ok: false, error: sundryError('ERR_NO_TENS') }]);
    expect(some.errors()[0].error.details).toEqual({ n: 1n });
    expect([...some].map(({ ok }) => ok)).toEqual([true, false, true]);
    expect(await ipc.requestTo(2, 'call', ['ipc', 'requestAll', 'tens'])).toEqual(all.results);

    const late = await ipc.requestAll('hang', 2, { timeout: 1500 });
    expect(late.values()).toEqual([0, 1]);
    expect(late.errors()).toMatchObject([{ clusterId: 2, error: { code: 'ERR_TIMEOUT' } }]);
    const objects = await ipc.requestAll('who');
    expect(objects.sum(({ id }) => id)).toBe(3);
    expect(() => objects.sum()).toThrow(sundryError('ERR_INVALID_ARGUMENT'));
  });

  test('an abort reaches the handler', async () => {
    const { ipc } = await running({ mode, size: 1 });
    const controller = new AbortController();
    const call = ipc.requestAll('hang', undefined, { signal: controller.signal });
    await until(async () => (await ipc.request('heard')).length);
    controller.abort('enough');
    await expect(call).rejects.toBe('enough');
    await until(async () => (await ipc.request('heard')).includes('aborted'));
  });

  test('the store is shared, and increments are atomic', async () => {
    const { ipc, manager } = await running({ mode });
    const store = (id, ...args) => ipc.requestTo(id, 'call', ['store', ...args]);
    await store(0, 'set', '__proto__', new Map([[1n, new Date(3)]]));
    expect(await store(1, 'get', '__proto__')).toEqual(new Map([[1n, new Date(3)]]));
    expect(await store(1, 'has', '__proto__')).toBe(true);
    expect(await store(1, 'delete', '__proto__')).toBe(true);
    expect(await store(0, 'delete', '__proto__')).toBe(false);
    await store(0, 'set', 'brief', 1, { ttl: 20 });
    await until(async () => !(await store(1, 'has', 'brief')));

    const counts = (await ipc.requestAll('count', 500)).values().flat();
    expect(counts.sort((a, b) => a - b)).toEqual(Array.from({ length: 1000 }, (_, i) => i + 1));
    await manager.rollingRestart();
    expect(await store(0, 'get', 'n')).toBe(1000);
  });

  test('events go to all, or to one', async () => {
    const { ipc, manager } = await running({ mode });
    const [always, once] = [[], []];
    manager.events.on('news', (data) => always.push(data));
    manager.events.once('news', (data) => once.push(data));
    await ipc.requestTo(0, 'call', ['events', 'broadcast', 'news', 1n]);
    await ipc.requestTo(0, 'call', ['events', 'emitTo', 1, 'news', 2n]);
    await ipc.requestTo(1, 'call', ['events', 'emitTo', 'manager', 'news', 3n]);
    manager.events.emitTo(0, 'news', 4n);
    expect((await ipc.requestAll('heard')).values()).toEqual([
      [
        { data: 1n, from: 0 },
        { data: 4n, from: 'manager' },
      ],
      [
        { data: 1n, from: 0 },
        { data: 2n, from: 0 },
      ],
    ]);
    expect([always, once]).toEqual([[1n, 3n], [1n]]);
    expect(() => manager.events.emitTo(9, 'news')).toThrow(sundryError('ERR_NO_SUCH_MEMBER'));
  });

  test('a call during startup waits, and one over a closed channel fails', async () => {
    const { ipc, manager, flag, unflag } = setUp({ mode });
    await expect(ipc.request('who')).rejects.toEqual(sundryError('ERR_NOT_STARTED'));
    await expect(ipc.requestAll('who')).rejects.toEqual(sundryError('ERR_NOT_STARTED'));
    flag('hold-1');
    void manager.spawn();
    manager.events.emitTo(1, 'news', 'early');
    const waiting = [ipc.requestTo(1, 'heard'), ipc.request('only-1')];
    const impatient = ipc.requestTo(1, 'who', undefined, { timeout: 50 });
    await expect(impatient).rejects.toEqual(sundryError('ERR_TIMEOUT', '"who" to 1'));
    unflag('hold-1');
    expect(await Promise.all(waiting)).toEqual([[{ data: 'early', from: 'manager' }], 1]);

    await manager.close();
    await expect(ipc.request('who')).rejects.toEqual(sundryError('ERR_CLOSED'));
    await expect(manager.store.get('a')).rejects.toEqual(sundryError('ERR_CLOSED'));
    await expect(manager.rollingRestart()).rejects.toEqual(sundryError('ERR_CLOSED'));
    expect(() => manager.events.broadcast('news')).toThrow(sundryError('ERR_CLOSED'));
  });
});
