import type { Signer } from '@aws-sdk/rds-signer';
import { peerError } from '../../core/host/optional-peer.js';
import { connectionFailed } from '../errors.js';

interface Login {
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly region: string | undefined;
}

const ENDPOINT = /\.([a-z]{2}(?:-[a-z]+)+-\d+)\.rds\.amazonaws\.com$/i;

async function loadSigner(): Promise<typeof import('@aws-sdk/rds-signer')> {
  try {
    return await import('@aws-sdk/rds-signer');
  } catch (cause) {
    throw peerError(cause, { name: '@aws-sdk/rds-signer', neededFor: 'RDS IAM' });
  }
}

/** Gives a function that signs a new token at each call, since a token lasts only 15 minutes. */
export function rdsTokens({ host, port, user, region }: Login): () => Promise<string> {
  let signer: Signer | undefined;
  return async () => {
    const { Signer } = await loadSigner();
    // Where the endpoint names no region, the AWS SDK looks in its own settings.
    region ??= ENDPOINT.exec(host)?.[1].toLowerCase();
    try {
      signer ??= new Signer({ hostname: host, port, username: user, ...(region && { region }) });
      return await signer.getAuthToken();
    } catch (cause) {
      throw connectionFailed(`${host}:${port} with an IAM token`, cause);
    }
  };
}
