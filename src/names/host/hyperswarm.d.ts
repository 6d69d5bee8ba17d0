// The part of hyperswarm that is used here. It ships no types.
declare module 'hyperswarm' {
  export interface Connection {
    write(message: Uint8Array): boolean;
    destroy(): void;
    on(event: 'data', listener: (message: Uint8Array) => void): this;
    on(event: 'error' | 'close' | 'drain', listener: () => void): this;
  }

  export interface Discovery {
    /** It gives undefined where it has joined a refresh that was under way. */
    refresh(): Promise<boolean | undefined>;
    destroy(): Promise<void>;
  }

  export default class Hyperswarm {
    constructor(options?: object);
    readonly connections: Set<Connection>;
    readonly dht: { online: boolean; toArray(options: { limit: number }): unknown[] };
    on(
      event: 'connection',
      listener: (socket: Connection, info: { ban(isBanned: true): void }) => void,
    ): this;
    on(event: string, listener: (...args: never[]) => void): this;
    off(event: string, listener: () => void): this;
    setMaxListeners(count: number): this;
    join(topic: Uint8Array): Discovery;
    flush(): Promise<boolean>;
    suspend(): Promise<void>;
    resume(): Promise<void>;
    destroy(): Promise<void>;
  }
}
