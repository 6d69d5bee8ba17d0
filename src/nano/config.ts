import { showValue } from '../core/checks/check.js';
import type { Bytes } from '../core/values/bytes.js';
import { getOwn, isPlainObject } from '../core/values/record.js';
import { closest } from '../text/distance/closest.js';
import { decodeText } from '../text/encoding/decode.js';
import { positionAt } from '../text/position.js';
import { isHex } from './chain/hex.js';
import { nanoError } from './errors.js';

/** The keys of nanoise's config.json. Bounds are the main account's balance over its target. */
export interface NanoConfig {
  /** The node. @defaultValue 'https://rpc.nano.to' */
  readonly rpcUrl: string;
  /** Sent with requests for work, and with no others. */
  readonly apiKey: string;
  /** The least work for a send. @defaultValue 'fffffff800000000' */
  readonly workSendBlockDifficulty: string;
  /** The least work for a receive. @defaultValue 'fffffe0000000000' */
  readonly workReceiveBlockDifficulty: string;
  /** At most, how many times as likely as a decoy the main account is to send. @defaultValue 2 */
  readonly senderProbabilityWeight: number;
  /** Below this it never sends. @defaultValue 0.5 */
  readonly senderLowBound: number;
  /** Above this it has its full weight. @defaultValue 2 */
  readonly senderUpBound: number;
  /** At most, how many times as likely as a decoy it is to receive. @defaultValue 3 */
  readonly receiverProbabilityWeight: number;
  /** Below this it has its full weight. @defaultValue 0.2 */
  readonly receiverLowBound: number;
  /** Above this it never receives. @defaultValue 2 */
  readonly receiverUpBound: number;
  /** The mean of a delay's logarithm. @defaultValue 4 */
  readonly mixDelayMean: number;
  /** Its deviation. @defaultValue 1 */
  readonly mixDelayStdDev: number;
  /** The mean of the logarithm of the share that is sent. @defaultValue -2 */
  readonly txAmountMean: number;
  /** Its deviation. @defaultValue 0.5 */
  readonly txAmountStdDev: number;
}

const DEFAULTS: NanoConfig = {
  rpcUrl: 'https://rpc.nano.to',
  apiKey: '',
  workSendBlockDifficulty: 'fffffff800000000',
  workReceiveBlockDifficulty: 'fffffe0000000000',
  senderProbabilityWeight: 2,
  senderLowBound: 0.5,
  senderUpBound: 2,
  receiverProbabilityWeight: 3,
  receiverLowBound: 0.2,
  receiverUpBound: 2,
  mixDelayMean: 4,
  mixDelayStdDev: 1,
  txAmountMean: -2,
  txAmountStdDev: 0.5,
};

const refuse = (faults: string[]): Error =>
  nanoError('ERR_INVALID_SETTINGS', `The Nano configuration is wrong: ${faults.join('; ')}`, {
    faults,
  });

function parse(input: string | Bytes): unknown {
  const { text } = decodeText(input, { maxBytes: 1_000_000 });
  try {
    return JSON.parse(text);
  } catch (error) {
    // The engine's own message quotes the text, and so perhaps the API key.
    const index = /position (\d+)/.exec((error as Error).message)?.[1];
    const { line, column } = positionAt(text, Number(index));
    throw refuse([
      `it is not JSON${index ? `, at line ${line}, column ${column}` : ' (which has no comments and no NaN)'}`,
    ]);
  }
}

function faultOf(key: string, value: unknown): string | false {
  if (key === 'apiKey') return typeof value !== 'string' && 'apiKey must be text';
  if (key === 'rpcUrl') {
    return (
      !(
        typeof value === 'string' &&
        /^https?:\/\/[^/@]+(\/|$)/i.test(value) &&
        URL.canParse(value)
      ) && 'rpcUrl must be an http or https URL, without a password'
    );
  }
  const got = `, got ${showValue(value)}`;
  if (key.startsWith('work')) return !isHex(value, 8) && `${key} must be 16 hex digits${got}`;
  if (key.endsWith('Mean')) return !Number.isFinite(value) && `${key} must be a number${got}`;
  return (
    !(Number.isFinite(value) && (value as number) >= 0) &&
    `${key} must be a number, 0 or more${got}`
  );
}

/**
 * Reads nanoise's config.json, in any encoding, or checks an object like it. What is left out has
 * nanoise's default. One error lists every fault.
 */
export function readNanoConfig(input: string | Bytes | Partial<NanoConfig> = {}): NanoConfig {
  const given = isPlainObject(input) ? input : parse(input as string | Bytes);
  if (!isPlainObject(given)) throw refuse(['it must be an object']);
  const config: Record<string, unknown> = { ...DEFAULTS };
  const faults: string[] = [];
  for (const [key, written] of Object.entries(given)) {
    const fallback = getOwn(config, key);
    if (fallback === undefined) {
      faults.push(
        `${showValue(key)} is unknown (is it ${closest(key, Object.keys(DEFAULTS), { ignoreCase: true })}?)`,
      );
    } else if (written !== undefined) {
      const text = typeof written === 'string' ? written.trim() : written;
      const value =
        typeof fallback === 'number' && /^-?\d*\.?\d+$/.test(text as string) ? Number(text) : text;
      const fault = faultOf(key, value);
      if (fault) faults.push(fault);
      else config[key] = value;
    }
  }
  for (const role of ['sender', 'receiver']) {
    const [low, up] = [`${role}LowBound`, `${role}UpBound`];
    if ((config[low] as number) >= (config[up] as number))
      faults.push(`${low} must be below ${up}`);
  }
  if (faults.length > 0) throw refuse(faults);
  // nanoise ships with a placeholder.
  if (config.apiKey === 'YOUR API KEY HERE') config.apiKey = '';
  return config as unknown as NanoConfig;
}
