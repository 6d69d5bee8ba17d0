import type Hyperswarm from 'hyperswarm';
import { messageOf } from '../../core/errors/causes.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { peerError } from '../../core/host/optional-peer.js';
import { toHex } from '../../core/values/bytes.js';
import { raceSignal } from '../../promise/abort.js';
import { createBackoff } from '../../promise/backoff.js';
import { deferred } from '../../promise/deferred.js';
import { sleep } from '../../promise/sleep.js';
import { noop } from '../../promise/thenable.js';
import { envelopeSize, topicOf, type NameRecord } from '../record.js';
import { log, type Holder, type Link, type Transport } from '../transport.js';
import type { NameSwarm } from '../types.js';
import { Peer, type Answer, type Request } from './peer.js';

interface SwarmOptions {
  readonly swarm?: object;
  readonly maxValueBytes: number;
  readonly maxPeerRate: number;
}

/** Once a peer has answered, the others get this long. One that has died would never answer. */
const READ_GRACE = 300;
const WRITE_GRACE = 1500;

const signatureOf = (record: unknown): unknown => (record as NameRecord | undefined)?.signature;

class SwarmTransport implements Transport {
  readonly #holders = new Map<string, Holder>();
  readonly #peers = new Set<Peer>();

  constructor(
    private readonly swarm: Hyperswarm,
    { maxValueBytes, maxPeerRate }: SwarmOptions,
  ) {
    swarm.on('connection', (socket, info) => {
      const peer: Peer = new Peer(socket, {
        maxMessageBytes: envelopeSize(maxValueBytes),
        maxPeerRate,
        serve: (request) => this.#serve(peer, request),
        ban: () => info.ban(true),
      });
      this.#peers.add(peer);
      socket.on('close', () => this.#peers.delete(peer));
      for (const topic of this.#holders.keys()) void this.#sync(peer, topic);
    });
  }

  follow(holder: Holder): Link {
    const bytes = Buffer.from(topicOf(holder.publicKey));
    const topic = toHex(bytes);
    const closing = new AbortController();
    this.#holders.set(topic, holder);
    const discovery = this.swarm.join(bytes);
    const followers = (): Peer[] => [...this.#peers].filter(({ topics }) => topics.has(topic));
    const syncAll = (peers: Iterable<Peer>): Promise<unknown> =>
      Promise.all(Array.from(peers, (peer) => this.#sync(peer, topic)));

    /** Announces the topic, and connects to the others who have. It gives whether the DHT heard. */
    const announce = async (): Promise<boolean> => {
      const isDone = (await discovery.refresh().catch(() => false)) !== false;
      return isDone && this.swarm.dht.online && this.swarm.dht.toArray({ limit: 1 }).length > 0;
    };

    /** Peers that join at the same moment miss each other, and Hyperswarm looks again only after ten minutes. */
    async function searchWhileAlone(): Promise<never> {
      const backoff = createBackoff('NameNode', { baseDelay: 1000, maxDelay: 600_000, jitter: 0 });
      for (let attempt = 1; ; attempt++) {
        await sleep(backoff(attempt), closing.signal);
        if (followers().length === 0) await announce();
      }
    }

    /** Exchanges records with everybody who follows the name, and gives those who answered in time. */
    const exchange = async (
      signal: AbortSignal,
      grace: number,
    ): Promise<{ peers: number; isAnnounced: boolean }> => {
      const answered = new Set<Peer>();
      const found = deferred();
      const over = new AbortController();
      let isAnnounced = false;
      const askNew = async (): Promise<unknown> =>
        Promise.all(
          [...this.#peers].map(async (peer) => {
            if (answered.has(peer) || !(await this.#sync(peer, topic))) return;
            answered.add(peer);
            // That one peer has no value does not show that there is none.
            if (holder.record) found.resolve();
          }),
        );
      const discover = async (): Promise<void> => {
        isAnnounced = await announce();
        await this.swarm.flush();
        await askNew();
      };
      // Asked as they connect, since a peer that has gone can hold up the flush.
      this.swarm.on('connection', askNew);
      const enough = found.promise.then(() => sleep(grace, over.signal));
      const all = Promise.all([askNew(), discover()]);
      await raceSignal(Promise.race([all, enough]), signal).catch(noop);
      over.abort();
      this.swarm.off('connection', askNew);
      return { peers: answered.size, isAnnounced };
    };

    searchWhileAlone().catch(noop);
    void syncAll(this.#peers);
    return {
      lookUp: async (signal) => (await exchange(signal, READ_GRACE)).peers,
      async publish(signal) {
        const { peers, isAnnounced } = await exchange(signal, WRITE_GRACE);
        if (peers > 0 || isAnnounced) return peers;
        const message = `publish: the DHT cannot be reached; this node keeps the value of ${holder.publicKey}, and passes it on when it can`;
        throw new SundryError('ERR_NAME_UNREACHABLE', message, { status: 'UNAVAILABLE' });
      },
      relay: () => void syncAll(followers()),
      close: async () => {
        closing.abort();
        this.#holders.delete(topic);
        for (const { topics } of this.#peers) topics.delete(topic);
        await discovery.destroy();
      },
    };
  }

  async close(): Promise<void> {
    await this.swarm.destroy();
    for (const peer of this.#peers) peer.close();
  }

  /** Leaves both sides with the newer record. It gives whether the peer follows the name. */
  async #sync(peer: Peer, topic: string): Promise<boolean> {
    const own = (): NameRecord | undefined => this.#holders.get(topic)?.record;
    let sent: NameRecord | undefined;
    // A record goes only to a peer that is known to follow its name.
    const request = (): Request => ({
      topic,
      record: (sent = peer.topics.has(topic) ? own() : undefined),
    });
    for (let round = 1; ; round++) {
      const answer = await peer.ask(request);
      if (!answer?.follows || !this.#holders.has(topic)) {
        peer.topics.delete(topic);
        return false;
      }
      peer.topics.add(topic);
      if (!(await this.#take(peer, { topic, record: answer.record }))) return false;
      if (round === 2 || signatureOf(answer.record ?? sent) === signatureOf(own())) return true;
    }
  }

  async #serve(peer: Peer, request: Request): Promise<Answer> {
    const holder = this.#holders.get(request.topic);
    if (!holder || !(await this.#take(peer, request))) return { follows: false };
    peer.topics.add(request.topic);
    const isKnown = signatureOf(request.record) === signatureOf(holder.record);
    return { follows: true, record: isKnown ? undefined : holder.record };
  }

  /** Whether all went well with the record in a message, if it has one. */
  async #take(peer: Peer, { topic, record }: Request): Promise<boolean> {
    try {
      if (record != null) await this.#holders.get(topic)?.receive(record);
      return true;
    } catch (err) {
      const isPeersFault = /^ERR_(INVALID_RECORD|LIMIT_EXCEEDED)$/.test((err as SundryError).code);
      if (isPeersFault) peer.expel(messageOf(err));
      else log('error', 'A record could not be stored', { err });
      return false;
    }
  }
}

async function loadHyperswarm(): Promise<typeof import('hyperswarm')> {
  try {
    return await import('hyperswarm');
  } catch (cause) {
    throw peerError(cause, { name: 'hyperswarm', neededFor: 'A NameNode without a gateway' });
  }
}

export async function joinSwarm(
  options: SwarmOptions,
): Promise<{ transport: Transport; swarm: NameSwarm }> {
  const { default: Swarm } = await loadHyperswarm();
  // Each search listens for connections while it lasts.
  const swarm = new Swarm(options.swarm).setMaxListeners(0);
  return { transport: new SwarmTransport(swarm, options), swarm };
}
