// Reaching Redis through BullMQ, which is an optional peer.
import type * as BullMq from 'bullmq';
import { InputError } from '../core/errors';

export const queueName = 'nabla4';

export interface Link {
  bullmq: typeof BullMq;
  connection: BullMq.ConnectionOptions;
  /** Tells of a lost connection, at most every few seconds. The connection is retried for ever. */
  onError(error: Error): void;
}

/** Fails at once if Redis cannot be reached. No message repeats the address's password. */
export async function connect(url: string, onNotice?: (notice: string) => void): Promise<Link> {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (!address || !/^rediss?:$/.test(address.protocol) || !address.hostname)
    throw new InputError('The address of Redis must look like redis://host:6379, or rediss:// for TLS.');
  const [bullmq, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]).catch((cause) => {
    throw new InputError('Sweeps on Redis need two more packages. Run: npm install bullmq ioredis', { cause });
  });
  const probe = new Redis(url, {
    lazyConnect: true,
    retryStrategy: () => null,
    connectTimeout: 5000,
    commandTimeout: 5000,
  });
  let fault: Error | undefined;
  probe.on('error', (error) => {
    fault ??= error;
  });
  try {
    await probe.connect();
    await probe.ping();
  } catch (error) {
    throw new InputError(
      `Cannot reach Redis at ${address.host}: ${(fault ?? (error as Error)).message || 'the connection was refused'}`,
    );
  } finally {
    probe.disconnect();
  }
  let told = -Infinity;
  return {
    bullmq,
    connection: { url, maxRetriesPerRequest: null, retryStrategy: (attempt) => Math.min(100 * attempt, 2000) },
    onError(error) {
      if (performance.now() - told < 5000) return;
      told = performance.now();
      onNotice?.(`Redis at ${address.host} does not answer (${error.message || error.name}). Trying again.`);
    },
  };
}

/** An AbortSignal, spelt out so that the types need neither the DOM's nor Node's. */
export interface Signal {
  readonly aborted: boolean;
  addEventListener(type: 'abort', listener: () => void, options: { once: boolean }): void;
}

/** Resolves when the signal fires, and never without one. */
export function whenAborted(signal?: Signal): Promise<void> {
  return new Promise((resolve) =>
    signal?.aborted ? resolve() : signal?.addEventListener('abort', () => resolve(), { once: true }),
  );
}
