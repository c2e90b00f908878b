// Calls whose values go through the wire: from JavaScript into Mux, and back out to a JavaScript function.
import type { Callable, LibraryInstance } from "./instance.ts";
import { blame, mismatch, type Subject } from "./mismatch.ts";
import { type Codec, Wire } from "./wire.ts";

function writeAs(wire: Wire, subject: Subject, codec: Codec, value: unknown): void {
  wire.subject = subject;
  try {
    codec.write(wire, value);
  } catch (error) {
    throw blame(error, subject);
  }
}

export function openWire(instance: LibraryInstance): Wire {
  const resize = (capacity: number): number => instance.call(instance.exported("mux_wire"), capacity) as number;
  return new Wire(instance.memory, resize);
}

export function wiredFunction(
  instance: LibraryInstance,
  wire: Wire,
  [functionName, rawName = functionName]: readonly string[],
  params: readonly (readonly [name: string, codec: Codec])[],
  result: Codec,
): Callable {
  const raw = instance.exported(rawName);
  const subjects = params.map(([path]): Subject => ({ functionName, path }));
  const writeArguments = (_: Wire, args: readonly unknown[]): void => {
    for (let index = 0; index < params.length; index++) writeAs(wire, subjects[index], params[index][1], args[index]);
  };
  return (...args: unknown[]): unknown => {
    if (instance.isUnavailable) return instance.detour(functionName, args);
    const start = wire.at;
    try {
      wire.writeMessage(writeArguments, args);
      instance.call(raw, start);
      return wire.readMessage(start, result);
    } finally {
      wire.at = start;
      if (!instance.isUnavailable) wire.trim();
    }
  };
}

/** The JavaScript functions that an instance holds, by number. */
export class Callbacks {
  private readonly held: (((start: number) => void) | undefined)[] = [];
  private readonly vacant: number[] = [];

  constructor(
    private readonly instance: LibraryInstance,
    private readonly wire: Wire,
  ) {
    instance.callbackImports = {
      open: (): number => wire.at,
      call: (id: number, start: number): void => this.held[id]?.(start >>> 0),
      close(start: number): void {
        wire.at = start >>> 0;
      },
      forget: (id: number): void => this.forget(id),
    };
  }

  codec(params: readonly Codec[], result: Codec): Codec {
    const { instance, wire } = this;
    const argumentList = { read: (): unknown[] => params.map((param) => param.read(wire)) };
    const write = (_: Wire, callback: unknown): void => {
      if (typeof callback !== "function") throw mismatch("a function", callback);
      const subject = { ...wire.subject, path: `${wire.subject.path}(…)` };
      const writeResult = (_: Wire, value: unknown): void => writeAs(wire, subject, result, value);
      const id = this.vacant.pop() ?? this.held.length;
      this.held[id] = (start: number): void => {
        const args = wire.readMessage(start, argumentList) as unknown[];
        wire.at = start;
        try {
          wire.writeMessage(writeResult, callback(...args));
        } catch (error) {
          throw instance.stopAs(error);
        }
        // The callback may have caught the panic of a call that it made.
        instance.throwIfStopped();
      };
      wire.undoings.push(() => this.forget(id));
      wire.writeWord(id);
    };
    return { write, read: (): undefined => undefined };
  }

  private forget(id: number): void {
    this.held[id] = undefined;
    this.vacant.push(id);
  }
}
