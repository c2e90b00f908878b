import { type Callable, calleesOf } from "./callees.ts";
import type { IrFunction, IrModule, StackRole } from "./ir.ts";

export function withRole({ functions }: IrModule, role: StackRole): IrFunction | undefined {
  return functions.find(({ stackRole }) => stackRole === role);
}

/**
 * All that is on some path of calls from the base of a thread to its top. Code that only the main thread runs is not
 * among it, whatever it waits for.
 */
export function pausableCallables(ir: IrModule): Set<Callable> {
  const [base, top] = [withRole(ir, "base"), withRole(ir, "top")];
  if (!base || !top) return new Set();
  const callers = new Map<Callable, Callable[]>([[base, []]]);
  for (const caller of callers.keys()) {
    for (const callee of calleesOf(caller)) {
      if (!callers.has(callee)) callers.set(callee, []);
      if (caller !== base) callers.get(callee)?.push(caller);
    }
  }
  const found = new Set<Callable>([top]);
  for (const callee of found) for (const caller of callers.get(callee) ?? []) found.add(caller);
  return found;
}
