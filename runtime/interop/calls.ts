// Calls whose values go through the wire: from JavaScript into Mux, and back out to a JavaScript function.
import { type Callable, type Guest, LIBRARY_IMPORTS } from "./guest.ts";
import { blame, mismatch, type Subject } from "./mismatch.ts";
import { type Codec, Wire } from "./wire.ts";

/** What errors call it, and its name among the exports if that differs. */
export type Names = readonly [functionName: string, rawName?: string];
export type Params = readonly (readonly [name: string, codec: Codec])[];
export type Writer<Content> = (wire: Wire, content: Content) => void;

export function writerFor(subject: Subject, codec: Pick<Codec, "write">): Writer<unknown> {
  return (wire: Wire, value: unknown): void => {
    wire.subject = subject;
    try {
      codec.write(wire, value);
    } catch (error) {
      throw blame(error, subject);
    }
  };
}

export function argumentWriter(functionName: string, params: Params): Writer<readonly unknown[]> {
  const writers = params.map(([path, codec]) => writerFor({ functionName, path }, codec));
  return (wire: Wire, args: readonly unknown[]): void => {
    for (let index = 0; index < writers.length; index++) writers[index](wire, args[index]);
  };
}

/** Gives a function that takes the arguments of a call of JavaScript off the wire. */
export function argumentReader(wire: Wire, params: readonly Codec[]): (start: number) => unknown[] {
  const list = { read: (): unknown[] => params.map((param) => param.read(wire)) };
  return (start: number): unknown[] => wire.takeMessage(start >>> 0, list) as unknown[];
}

export function openWire(guest: Guest): Wire {
  const resize = (capacity: number): number => guest.call(guest.exported("mux_wire"), capacity) as number;
  const wire = new Wire(guest.memory, resize);
  guest.provide(LIBRARY_IMPORTS, {
    open: (): number => wire.at,
    close(start: number): void {
      wire.at = start >>> 0;
    },
  });
  return wire;
}

export function wiredFunction(
  guest: Guest,
  wire: Wire,
  [functionName, rawName = functionName]: Names,
  params: Params,
  result: Codec,
): Callable {
  const raw = guest.exported(rawName);
  const writeArguments = argumentWriter(functionName, params);
  return (...args: unknown[]): unknown => {
    if (guest.isUnavailable) return guest.detour(functionName, args);
    const start = wire.at;
    try {
      wire.writeMessage(writeArguments, args);
      guest.call(raw, start);
      return wire.readMessage(start, result);
    } finally {
      wire.at = start;
      if (!guest.isUnavailable) wire.trim();
    }
  };
}

/** Runs the caller's own code for the module. What it throws goes on up through the module, which stops. */
export function callOut<Result>(guest: Guest, work: () => Result): Result {
  guest.flush();
  let result: Result;
  try {
    result = work();
  } catch (error) {
    throw guest.stopAs(error);
  }
  // It may have caught the panic of a call that it made.
  guest.throwIfStopped();
  return result;
}

export interface FunctionCodec extends Codec {
  readonly params: readonly Codec[];
  readonly result: Codec;
}

/** The JavaScript functions that an instance holds, by number. */
export class Callbacks {
  private readonly held: (((start: number) => void) | undefined)[] = [];
  private readonly vacant: number[] = [];

  constructor(
    guest: Guest,
    private readonly wire: Wire,
  ) {
    guest.provide(LIBRARY_IMPORTS, {
      call: (id: number, start: number): void => callOut(guest, () => this.held[id]?.(start)),
      forget: (id: number): void => this.forget(id),
    });
  }

  codec(params: readonly Codec[], result: Codec): FunctionCodec {
    const { wire } = this;
    const readArguments = argumentReader(wire, params);
    const write = (_: Wire, callback: unknown): void => {
      if (typeof callback !== "function") throw mismatch("a function", callback);
      const writeResult = writerFor({ ...wire.subject, path: `${wire.subject.path}(…)` }, result);
      const id = this.vacant.pop() ?? this.held.length;
      this.held[id] = (start: number): void => wire.writeMessage(writeResult, callback(...readArguments(start)));
      wire.undoings.push(() => this.forget(id));
      // It is no closure of Mux's.
      wire.writeWord(0);
      wire.writeWord(id);
    };
    return { params, result, write, read: (): undefined => undefined };
  }

  private forget(id: number): void {
    this.held[id] = undefined;
    this.vacant.push(id);
  }
}
