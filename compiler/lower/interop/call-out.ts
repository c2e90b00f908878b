// Calls from Mux to JavaScript: of an extern function, and of a function that JavaScript has passed in.
import type { FunctionSymbol } from "../../check/symbols.ts";
import type { Value } from "../../ir/ir.ts";
import { i64 } from "../../ir/values.ts";
import { spawns } from "../analysis/spawning.ts";
import { type Operand, slotTypes, valuesOf } from "../data/layout.ts";
import type { Frame } from "../frame.ts";
import { readPlace } from "../places/access.ts";
import { placeAt } from "../places/places.ts";
import { rootOfVariable } from "../places/variables.ts";
import type { Extern } from "./boundary.ts";
import type { Crossing, CrossingOf } from "./crossing.ts";
import { openMessage, receive } from "./receive.ts";
import { sendMessage } from "./send.ts";
import { callCore, callHost, callWire, EXTERN_IMPORTS, intFromWire, LIBRARY_IMPORTS } from "./wire.ts";

/** The rest of an extern function's body, after its constraints. */
export function callExtern(frame: Frame, symbol: FunctionSymbol): readonly Value[] {
  const extern = frame.unit.boundary.externs.get(symbol);
  if (!extern) throw new Error(`'${symbol.name}' is not at the top level`);
  extern.isUsed = true;
  frame.callSite = frame.site(symbol.span);
  const args = symbol.params.map((param) => readPlace(frame, placeAt(rootOfVariable(frame, param), frame.callSite)));
  const { rawName, protocol, result } = extern;
  if (protocol === "async") return awaitExtern(frame, extern, args).values;
  if (protocol === "wire") {
    return exchange(frame, extern, args, (start) => callHost(frame, EXTERN_IMPORTS, rawName, [start])).values;
  }
  const results = slotTypes(frame.layoutOf(result.type));
  return outside(frame, () => callHost(frame, EXTERN_IMPORTS, rawName, valuesOf(args), results));
}

export function callBack(frame: Frame, crossing: CrossingOf<"function">, id: Value, args: readonly Operand[]): Operand {
  const call = (start: Value): Value[] => callHost(frame, LIBRARY_IMPORTS, "call", [frame.code.narrow(id), start]);
  return exchange(frame, crossing, args, call);
}

/** Nothing stays on the wire while the thread waits: the arguments go before, and the result is asked for after. */
function awaitExtern(frame: Frame, { rawName, params, result }: Extern, args: readonly Operand[]): Operand {
  frame.unit.boundary.usesTasks = true;
  const [thread] = callCore(frame, "threads/calls", "waiter").values;
  tell(frame, params, args, (start) => callHost(frame, EXTERN_IMPORTS, rawName, [thread, start]));
  callCore(frame, "threads/calls", "wait_for_host");
  const finish = (start: Value): Value[] => callHost(frame, LIBRARY_IMPORTS, "finish", [thread, start]);
  return exchange(frame, { params: [], result }, [], finish);
}

type Call = (start: Value) => unknown;

/** Sends a message that has no answer. */
export function tell(frame: Frame, crossings: readonly Crossing[], operands: readonly Operand[], call: Call): void {
  outside(frame, () => deliver(frame, crossings, operands, call));
}

function exchange(
  frame: Frame,
  { params, result }: Pick<Extern, "params" | "result">,
  args: readonly Operand[],
  call: Call,
): Operand {
  return outside(frame, () => {
    const start = deliver(frame, params, args, call);
    openMessage(frame, start, [result]);
    const returned = receive(frame, result);
    callWire(frame, "close_message", [start]);
    return returned;
  });
}

function deliver(frame: Frame, crossings: readonly Crossing[], operands: readonly Operand[], call: Call): Value {
  frame.unit.boundary.usesWire = true;
  const start = intFromWire(frame, "open_message");
  callWire(frame, "seek", [start]);
  sendMessage(frame, crossings, operands);
  call(frame.code.narrow(start));
  return start;
}

/** A constraint may call out while a message is half read, so the position is put back afterwards. */
function outside<Result>(frame: Frame, work: () => Result): Result {
  const count = (change: number): void => {
    if (spawns(frame.unit.program)) callCore(frame, "threads/scheduler", "count_call_out", [i64(change)]);
  };
  count(1);
  const interrupted = intFromWire(frame, "position");
  const result = work();
  callWire(frame, "seek", [interrupted]);
  count(-1);
  return result;
}
