// Calls of `extern` functions.
import { isThenable } from "../core/values.ts";
import { argumentReader, callOut, type Writer, writerFor } from "./calls.ts";
import { type Callable, EXTERN_IMPORTS, type Guest } from "./guest.ts";
import { blame, describeValue, Mismatch, type Subject } from "./mismatch.ts";
import type { Tasks } from "./tasks.ts";
import type { Codec, Wire } from "./wire.ts";

/** Its name in Mux and in `imports`, and among the module's imports if that differs. */
export type ExternNames = readonly [name: string, rawName?: string];

export interface ExternType {
  readonly params: readonly Codec[];
  readonly result: Codec;
  /** Whether an exception becomes an `err`. */
  readonly catches: boolean;
}

/** A method may be inherited, as from a class, but not from `Object`. */
function lookUp(imports: object, name: string): unknown {
  const found = Reflect.get(imports, name);
  return Object.hasOwn(imports, name) || !(name in Object.prototype) ? found : undefined;
}

/** What is wrong with the imports for these externs, if anything is. */
export function faultOfImports(imports: object, names: readonly string[]): string | undefined {
  const missing = [...new Set(names)].filter((name) => lookUp(imports, name) === undefined);
  if (missing.length > 0) {
    const quoted = missing.map((name) => `'${name}'`).join(", ");
    return `the extern function${missing.length > 1 ? `s ${quoted} are` : ` ${quoted} is`} missing from the imports`;
  }
  const wrong = names.find((name) => typeof lookUp(imports, name) !== "function");
  return wrong && `the import '${wrong}' must be a function, not ${describeValue(lookUp(imports, wrong))}`;
}

function supplied({ supplied: imports }: Guest, name: string): Callable {
  return (lookUp(imports, name) as Callable).bind(imports);
}

function resultOf(name: string): Subject {
  return { functionName: `extern ${name}`, path: "result" };
}

function noteFailure(guest: Guest, name: string): void {
  if (!guest.stop) guest.failedExtern = name;
}

function refusePromise(returned: unknown): void {
  if (isThenable(returned)) throw new Mismatch("is a promise; declare the function with 'extern async func'");
}

/** For WebAssembly's own values. `conversions` has, for each parameter that needs one, what gives its form here. */
export function directExtern(
  guest: Guest,
  [name, rawName = name]: ExternNames,
  conversions: readonly (((raw: never) => unknown) | undefined)[],
  check?: (returned: unknown) => unknown,
): void {
  const target = supplied(guest, name);
  const call = (...args: never[]): unknown => {
    guest.flush();
    let result: unknown;
    try {
      for (let index = 0; index < args.length; index++) {
        const convert = conversions[index];
        if (convert) args[index] = convert(args[index]) as never;
      }
      const returned = target(...args);
      if (check && typeof returned === "object") refusePromise(returned);
      result = check?.(returned);
    } catch (error) {
      if (!(error instanceof Mismatch)) noteFailure(guest, name);
      throw guest.stopAs(blame(error, resultOf(name)));
    }
    guest.throwIfStopped();
    return result;
  };
  guest.provide(EXTERN_IMPORTS, { [rawName]: call });
}

/** A function that throws to fail need not wrap what it returns. */
function asResult(returned: unknown): unknown {
  const { tag } = Object(returned);
  return tag === "ok" || tag === "err" ? returned : { tag: "ok", value: returned };
}

function asErr(thrown: unknown): unknown {
  const { message } = Object(thrown);
  const text = typeof message === "string" ? message : typeof thrown === "string" ? thrown : describeValue(thrown);
  return { tag: "err", error: text.replace(/\p{Surrogate}/gu, "\ufffd") };
}

export function wiredExtern(guest: Guest, wire: Wire, [name, rawName = name]: ExternNames, type: ExternType): void {
  const target = supplied(guest, name);
  const readArguments = argumentReader(wire, type.params);
  const writeResult = writerFor(resultOf(name), {
    write(_: Wire, returned: unknown): void {
      if (!type.result.takesAnything) refusePromise(returned);
      type.result.write(wire, type.catches ? asResult(returned) : returned);
    },
  });
  const answer = (args: unknown[]): unknown => {
    try {
      return target(...args);
    } catch (thrown) {
      if (type.catches && !guest.stop) return asErr(thrown);
      noteFailure(guest, name);
      throw thrown;
    }
  };
  const call = (start: number): void => wire.writeMessage(writeResult, answer(readArguments(start)));
  guest.provide(EXTERN_IMPORTS, { [rawName]: (start: number): void => callOut(guest, () => call(start)) });
}

export function asyncExtern(guest: Guest, tasks: Tasks, [name, rawName = name]: ExternNames, type: ExternType): void {
  const target = supplied(guest, name);
  const { wire } = tasks;
  const readArguments = argumentReader(wire, type.params);
  const writeResult: Writer<unknown> = writerFor(resultOf(name), type.result);
  const begin = (thread: bigint, args: unknown[]): void => {
    const answerWith = (value: unknown): void => tasks.answer(thread, () => wire.writeMessage(writeResult, value));
    const failWith = (thrown: unknown): void =>
      tasks.answer(thread, () => {
        noteFailure(guest, name);
        throw thrown;
      });
    new Promise((resolve) => resolve(target(...args))).then(
      (value) => answerWith(type.catches ? asResult(value) : value),
      (thrown) => (type.catches ? answerWith(asErr(thrown)) : failWith(thrown)),
    );
  };
  guest.provide(EXTERN_IMPORTS, {
    [rawName]: (thread: bigint, start: number): void => callOut(guest, () => begin(thread, readArguments(start))),
  });
}
