import { secureHex } from '../../core/values/bytes.js';
import { deferred } from '../../promise/deferred.js';
import { noop } from '../../promise/thenable.js';
import { timeout } from '../../promise/timeout.js';
import { unsupported } from '../errors.js';
import type { Connection } from './connection.js';
import type { Driver } from './driver.js';

const DELIVERY_TIMEOUT = 5000;

/** The drivers whose pooler has been seen to give each client a session of its own. */
const keepingSessions = /* @__PURE__ */ new WeakSet<Driver>();

/** No pooler says what its mode is, so this tries whether a notification gets through. */
async function deliversNotifications(connection: Connection, driver: Driver): Promise<boolean> {
  const channel = `sundrykit_probe_${secureHex(8)}`;
  const sender = await driver.connect(undefined);
  const { onNotification } = connection;
  const delivery = deferred<boolean>();
  connection.onNotification = (notification) =>
    notification.channel === channel ? delivery.resolve(true) : onNotification?.(notification);
  try {
    const [[listenerPid]] = await connection.ask(`LISTEN ${channel}; SELECT pg_backend_pid()`);
    const [[senderPid]] = await sender.ask(`NOTIFY ${channel}; SELECT pg_backend_pid()`);
    if (listenerPid === senderPid) return false;
    return await timeout(delivery.promise, DELIVERY_TIMEOUT).catch(() => false);
  } finally {
    sender.end();
    connection.onNotification = onNotification;
    await connection.ask(`UNLISTEN ${channel}`).catch(noop);
  }
}

/** Refuses what needs a session, where a pooler changes the session between transactions. */
export async function checkKeepsSession(
  what: string,
  connection: Connection,
  driver: Driver,
): Promise<void> {
  if (keepingSessions.has(driver) || !(await connection.isBehindPooler())) return;
  if (!(await deliversNotifications(connection, driver))) {
    throw unsupported(
      `${what} needs a session of its own, which a pooler in transaction mode does not give; connect directly, or use session mode`,
    );
  }
  keepingSessions.add(driver);
}
