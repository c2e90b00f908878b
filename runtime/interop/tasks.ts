// Calls that can reach an async extern. Each is a thread of the module, and this runs them from the event loop.
import { argumentWriter, callOut, type Names, type Params } from "./calls.ts";
import { voidCodec } from "./codecs/scalars.ts";
import { type Callable, type Guest, LIBRARY_IMPORTS } from "./guest.ts";
import type { Codec, Wire } from "./wire.ts";

/** The number of the thread that runs the top-level statements. */
const FIRST_THREAD = -2;
/** Threads that are always ready give the event loop a turn this often. */
const SLICE_MS = 8;

interface Call {
  readonly name: string;
  readonly result: Codec;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

export class Tasks {
  private readonly inFlight = new Map<bigint, Call>();
  /** For each thread whose promise has settled: what writes the outcome, or throws it. */
  private readonly answers = new Map<bigint, () => void>();
  private toWake: bigint[] = [];
  private isQueued = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private busySince: number | undefined;

  constructor(
    private readonly guest: Guest,
    readonly wire: Wire,
  ) {
    guest.provide(LIBRARY_IMPORTS, {
      ask: (): void => this.queue(),
      settle: (thread: bigint, start: number): void => this.settle(thread, start >>> 0),
      finish: (thread: bigint, start: number): void => this.finish(thread, start >>> 0),
    });
    // The calls in flight are dealt with once the module's frames have left the stack.
    guest.onStop = (): void => (this.inFlight.size > 0 ? this.queue() : guest.release());
  }

  /** For a module whose first export only starts a thread. */
  start(name: string): Promise<unknown> {
    this.guest.enter(name);
    return this.follow(BigInt(FIRST_THREAD), name, voidCodec);
  }

  /** As `wiredFunction`, for an export that gives a promise. It runs at once, up to its first wait. */
  wrap([name, rawName = name]: Names, params: Params, result: Codec): Callable {
    const { guest, wire } = this;
    const raw = guest.exported(rawName);
    const writeArguments = argumentWriter(name, params);
    return async (...args: unknown[]): Promise<unknown> => {
      if (guest.isUnavailable) return guest.detour(name, args);
      const start = wire.at;
      let thread: bigint;
      try {
        wire.writeMessage(writeArguments, args);
        thread = guest.call(raw, start) as bigint;
      } finally {
        wire.at = start;
      }
      return this.follow(thread, name, result);
    };
  }

  answer(thread: bigint, write: () => void): void {
    this.answers.set(thread, write);
    this.toWake.push(thread);
    this.queue();
  }

  private follow(thread: bigint, name: string, result: Codec): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.inFlight.set(thread, { name, result, resolve, reject });
      this.runRound();
    });
  }

  private finish(thread: bigint, start: number): void {
    const write = this.answers.get(thread);
    this.answers.delete(thread);
    this.wire.at = start;
    callOut(this.guest, () => write?.());
  }

  private settle(thread: bigint, start: number): void {
    const call = this.inFlight.get(thread);
    this.inFlight.delete(thread);
    try {
      call?.resolve(this.wire.takeMessage(start, call.result));
    } catch (error) {
      call?.reject(error);
    }
  }

  private queue(): void {
    if (this.isQueued) return;
    this.isQueued = true;
    void Promise.resolve().then(() => {
      this.isQueued = false;
      if (this.guest.stop) this.recover(this.guest.stop.cause);
      this.runRound();
    });
  }

  private runRound(): void {
    const { guest, toWake } = this;
    if (this.timer !== undefined) clearTimeout(this.timer);
    this.timer = undefined;
    if (guest.stop) return;
    this.toWake = [];
    try {
      for (const thread of toWake) guest.call(guest.exported("mux_wake"), thread);
      this.plan(guest.enter("mux_round") as number);
      guest.flush();
      this.wire.trim();
    } catch (error) {
      guest.stopAs(error);
    }
    if (guest.isUnavailable && this.inFlight.size === 0) guest.release();
  }

  private plan(milliseconds: number): void {
    const since = milliseconds === 0 ? (this.busySince ?? Date.now()) : undefined;
    this.busySince = since !== undefined && Date.now() - since < SLICE_MS ? since : undefined;
    if (this.busySince !== undefined) this.queue();
    else if (milliseconds >= 0) this.timer = setTimeout(() => this.runRound(), milliseconds);
  }

  /** Rejects the call that failed, and the others too unless the instance can still finish them. */
  private recover(cause: unknown): void {
    const { guest, inFlight } = this;
    const thread = guest.exported("mux_current")() as bigint;
    // A spawned thread has no promise of its own to carry the failure.
    const isShared = thread > 0 && !inFlight.has(thread);
    inFlight.get(thread)?.reject(cause);
    inFlight.delete(thread);
    if (inFlight.size > 0 && guest.revive()) {
      this.wire.at = 0;
      guest.exported("mux_abandon")();
      return;
    }
    for (const [other, { name, reject }] of inFlight) {
      const isOwn = isShared || Number(other) === FIRST_THREAD;
      reject(isOwn ? cause : new Error(`${name}: another call failed while this one was waiting`, { cause }));
    }
    inFlight.clear();
    this.answers.clear();
    this.toWake = [];
    guest.release();
  }
}
