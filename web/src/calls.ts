// The calls that are under way: their signals, and the queue in which they wait for a worker.

import { cores } from "#host";

/** Even on one core, a short call should not have to wait for a long one. */
const LEAST_AT_ONCE = 4;

/** The reason with which `restart` aborts. */
export class Restart extends Error {
  constructor() {
    super("error: the call was ended by restart()");
  }
}

const open = new Set<Call>();
const running = new Set<Call>();
/** In order of arrival, each with the function that lets it go on. */
const waiting = new Map<Call, () => void>();

export class Call {
  readonly #controller = new AbortController();
  readonly #callersSignal?: AbortSignal;
  readonly #follow = () => this.abort(this.#callersSignal?.reason);
  /** Aborts with the caller's signal, and at a restart. */
  readonly signal = this.#controller.signal;

  /** It must be closed. */
  constructor(signal?: AbortSignal) {
    signal?.throwIfAborted();
    signal?.addEventListener("abort", this.#follow);
    this.#callersSignal = signal;
    open.add(this);
  }

  /** Waits until few enough others run, or until it is aborted. */
  async turn(): Promise<void> {
    if (running.size < Math.max(LEAST_AT_ONCE, cores())) running.add(this);
    else await new Promise<void>((resolve) => waiting.set(this, resolve));
  }

  abort(reason: unknown): void {
    this.#controller.abort(reason);
    waiting.get(this)?.();
    waiting.delete(this);
  }

  close(): void {
    this.#callersSignal?.removeEventListener("abort", this.#follow);
    open.delete(this);
    const [next] = waiting;
    if (running.delete(this) && next) {
      const [call, resume] = next;
      waiting.delete(call);
      running.add(call);
      resume();
    }
  }
}

export function abortAll(): void {
  for (const call of open) call.abort(new Restart());
}
