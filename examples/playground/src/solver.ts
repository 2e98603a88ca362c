// A worker that does one thing at a time. A newer request cancels an older one.
import type { Reply, Requests } from './messages';

/** A new worker starts cold, so work that is nearly done gets this long to end by itself. A first job gets longer. */
const graceMs = { warm: 350, cold: 1500 };

interface Call {
  message: unknown[];
  settle(reply: Reply): void;
}

export class Solver {
  private worker: Worker | undefined;
  private isWarm = false;
  private running: Call | undefined;
  private waiting: Call | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** The promise of a request that was cancelled never settles. One that ended within its grace does. */
  ask<Name extends keyof Requests>(
    name: Name,
    ...inputs: Parameters<Requests[Name]>
  ): Promise<ReturnType<Requests[Name]>> {
    return new Promise((resolve, reject) => {
      const settle = (reply: Reply): void =>
        'error' in reply ? reject(new Error(reply.error)) : resolve(reply.value as never);
      this.waiting = { message: [name, ...structuredClone(inputs)], settle };
      if (!this.running) this.next();
      else {
        this.timer ??= setTimeout(
          () => {
            this.stop();
            this.next();
          },
          this.isWarm ? graceMs.warm : graceMs.cold,
        );
      }
    });
  }

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  private next(): void {
    clearTimeout(this.timer);
    [this.running, this.waiting, this.timer] = [this.waiting, undefined, undefined];
    if (!this.running) return;
    const { message, settle } = this.running;
    const end = (reply: Reply): void => {
      this.next();
      settle(reply);
    };
    this.worker ??= new Worker('worker.js', { type: 'module' });
    this.worker.onmessage = ({ data }) => {
      this.isWarm = true;
      end(data);
    };
    this.worker.onerror = ({ message: cause }) => {
      this.stop();
      end({ error: `The solver stopped: ${cause ?? 'it could not be loaded'}.` });
    };
    this.worker.postMessage(message);
  }

  private stop(): void {
    this.worker?.terminate();
    [this.worker, this.isWarm] = [undefined, false];
  }

  close(): void {
    this.waiting = undefined;
    this.stop();
    this.next();
  }
}
