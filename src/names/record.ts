// The signed record. Its bytes are specified in docs/names.md, and can never change.
import { ed25519 } from '@noble/curves/ed25519.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes, hexToBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { invalidArgument } from '../core/checks/check.js';
import { limitExceeded } from '../core/checks/limit.js';
import { messageOf } from '../core/errors/causes.js';
import { badInput } from '../core/errors/common.js';
import { SundryError } from '../core/errors/sundry-error.js';
import { toHex } from '../core/values/bytes.js';
import { isPlainObject } from '../core/values/record.js';
import type { KeyPair } from './keys.js';

/** One version of a name's value, which anybody can check and pass on. */
export interface NameRecord {
  /** The name, as 64 hex digits. */
  readonly publicKey: string;
  /** The milliseconds since 1970 at its making, or one more than the version before it. */
  readonly version: number;
  /** The value, as the JSON text that was signed. */
  readonly json: string;
  /** 128 hex digits. */
  readonly signature: string;
}

const RECORD_PREFIX = 'sundrykit-names record 1\n';
const TOPIC_PREFIX = 'sundrykit-names topic 1\n';

/** The longest message that holds a record. Quoting JSON text at most doubles it. */
export const envelopeSize = (maxValueBytes: number): number => 2 * maxValueBytes + 1024;

/** What is announced. It does not give the name away. */
export const topicOf = (publicKey: string): Uint8Array =>
  sha256(concatBytes(utf8ToBytes(TOPIC_PREFIX), hexToBytes(publicKey)));

function signedBytes({ publicKey, version, json }: Omit<NameRecord, 'signature'>): Uint8Array {
  const versionBytes = hexToBytes(version.toString(16).padStart(16, '0'));
  return concatBytes(
    utf8ToBytes(RECORD_PREFIX),
    hexToBytes(publicKey),
    versionBytes,
    utf8ToBytes(json),
  );
}

function checkSize(action: string, json: string, limit: number): void {
  if (json.length <= limit && utf8ToBytes(json).length <= limit) return;
  throw limitExceeded(action, { what: 'the value', option: 'maxValueBytes', limit });
}

/** Refuses what `JSON.stringify` would quietly turn into something else. */
function toJsonText(value: unknown): string {
  const keepsItsMeaning = (key: string, item: unknown): unknown => {
    const isPlain =
      typeof item === 'object' ? !item || Array.isArray(item) || isPlainObject(item) : false;
    const isScalar = typeof item === 'string' || typeof item === 'boolean' || Number.isFinite(item);
    if (isPlain || isScalar || (item === undefined && key !== '')) return item;
    throw invalidArgument(
      'publish',
      `${key ? `"${key}" in the value` : 'the value'} must be JSON`,
      item,
    );
  };
  try {
    return JSON.stringify(value, keepsItsMeaning);
  } catch (error) {
    if (error instanceof SundryError) throw error;
    throw invalidArgument(
      'publish',
      `the value must be JSON (${messageOf(error).split('\n')[0]})`,
      value,
    );
  }
}

export function signRecord(
  { publicKey, secretKey }: KeyPair,
  value: unknown,
  { after, maxValueBytes }: { after: NameRecord | undefined; maxValueBytes: number },
): NameRecord {
  const json = toJsonText(value);
  checkSize('publish', json, maxValueBytes);
  // The time orders writers that cannot see each other, and the count keeps a slow clock from losing.
  const version = Math.max(Date.now(), (after?.version ?? 0) + 1);
  const signature = ed25519.sign(
    signedBytes({ publicKey, version, json }),
    hexToBytes(secretKey.slice(0, 64)),
  );
  return Object.freeze({ publicKey, version, json, signature: toHex(signature) });
}

/** Whether a record wins over another. Every peer orders them alike, so all converge. */
export function isNewer(record: NameRecord, than: NameRecord | undefined): boolean {
  if (!than || record.version !== than.version) return !than || record.version > than.version;
  return record.json > than.json;
}

export function invalidRecord(publicKey: string, fault: string): SundryError {
  return badInput('ERR_INVALID_RECORD', `The record for ${publicKey} ${fault}`);
}

/** A copy of what claims to be a record of this name. Its signature is not checked yet. */
export function readRecord(given: unknown, publicKey: string, maxValueBytes: number): NameRecord {
  const { publicKey: named, version, json, signature } = Object(given) as NameRecord;
  const isWellFormed =
    Number.isSafeInteger(version) &&
    version > 0 &&
    typeof signature === 'string' &&
    /^[\da-f]{128}$/.test(signature) &&
    typeof json === 'string' &&
    // Half a surrogate pair has the bytes of U+FFFD, so one could be swapped for the other.
    !/\p{Cs}/u.test(json);
  if (!isWellFormed) throw invalidRecord(publicKey, 'is malformed');
  if (named !== publicKey) throw invalidRecord(publicKey, 'is for another name');
  checkSize('A record', json, maxValueBytes);
  return Object.freeze({ publicKey, version, json, signature });
}

/** The value of a record, if its owner has signed it. */
export function verifiedValue(record: NameRecord): unknown {
  const { publicKey, signature, json } = record;
  const options = { zip215: false };
  if (!ed25519.verify(hexToBytes(signature), signedBytes(record), hexToBytes(publicKey), options)) {
    throw invalidRecord(publicKey, 'has a false signature');
  }
  try {
    return JSON.parse(json);
  } catch {
    throw invalidRecord(publicKey, 'holds no JSON');
  }
}
