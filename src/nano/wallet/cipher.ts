// The wallet's file, which docs/nano.md specifies, and nanoise's.
import { createCipheriv, createDecipheriv, pbkdf2, randomBytes, type Decipher } from 'node:crypto';
import { promisify } from 'node:util';
import { isHex } from '../chain/hex.js';
import { nanoError } from '../errors.js';
import { checkFormat, damaged } from './files.js';

const FORMAT = 'sundrykit-nano-wallet';
const ROUNDS = 4_000_000;
const MOST_ROUNDS = 100_000_000;
const TAG_BYTES = 16;
const ASSOCIATED_DATA = `${FORMAT} 1`;

const bytesOf = (hex: unknown): Buffer => Buffer.from(hex as string, 'hex');
const isWholeHex = (text: unknown): boolean =>
  typeof text === 'string' && isHex(text, text.length >> 1);
const deriveKey = (password: string, salt: Buffer, rounds: number): Promise<Buffer> =>
  promisify(pbkdf2)(password, salt, rounds, 32, 'sha512');

function decipherJson(path: string, decipher: Decipher, data: Buffer): unknown {
  try {
    return JSON.parse(Buffer.concat([decipher.update(data), decipher.final()]).toString());
  } catch {
    throw nanoError('ERR_WRONG_PASSWORD', `The password is wrong, or ${path} has been changed`, {
      path,
    });
  }
}

export async function seal(content: object, password: string): Promise<string> {
  const [salt, nonce] = [randomBytes(16), randomBytes(12)];
  // One accent has two spellings, and which one is typed depends on the system.
  const cipher = createCipheriv(
    'aes-256-gcm',
    await deriveKey(password.normalize('NFC'), salt, ROUNDS),
    nonce,
  );
  cipher.setAAD(Buffer.from(ASSOCIATED_DATA));
  const data = Buffer.concat([
    cipher.update(JSON.stringify(content)),
    cipher.final(),
    cipher.getAuthTag(),
  ]);
  const hex = {
    salt: salt.toString('hex'),
    nonce: nonce.toString('hex'),
    data: data.toString('hex'),
  };
  return `${JSON.stringify({ format: FORMAT, version: 1, rounds: ROUNDS, ...hex }, null, 2)}\n`;
}

export async function unseal(
  path: string,
  file: Record<string, unknown>,
  password: string,
): Promise<unknown> {
  if ('encryptedData' in file) throw damaged(path, "is nanoise's wallet: import it first");
  checkFormat(path, file, FORMAT);
  const { rounds, salt, nonce, data } = file as {
    rounds: number;
    salt: string;
    nonce: string;
    data: string;
  };
  const hasRounds = Number.isInteger(rounds) && rounds > 0 && rounds <= MOST_ROUNDS;
  if (!(
    hasRounds &&
    isHex(salt, 16) &&
    isHex(nonce, 12) &&
    isWholeHex(data) &&
    data.length > 2 * TAG_BYTES
  )) {
    throw damaged(path, 'has a field that is missing or malformed');
  }
  const key = await deriveKey(password.normalize('NFC'), bytesOf(salt), rounds);
  const decipher = createDecipheriv('aes-256-gcm', key, bytesOf(nonce));
  decipher.setAAD(Buffer.from(ASSOCIATED_DATA)).setAuthTag(bytesOf(data).subarray(-TAG_BYTES));
  return decipherJson(path, decipher, bytesOf(data).subarray(0, -TAG_BYTES));
}

export async function unsealNanoise(
  path: string,
  file: Record<string, unknown>,
  password: string,
): Promise<unknown> {
  const { salt, iv, encryptedData } = file;
  if (!(isHex(salt, 16) && isHex(iv, 16) && isWholeHex(encryptedData)))
    throw damaged(path, 'is no nanoise wallet');
  const key = await deriveKey(password, bytesOf(salt), ROUNDS);
  return decipherJson(
    path,
    createDecipheriv('aes-256-cbc', key, bytesOf(iv)),
    bytesOf(encryptedData),
  );
}
