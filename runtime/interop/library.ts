// The object that `load` gives, and what it does once its instance has failed.
import type { Callable } from "./guest.ts";
import { type InstanceSettings, LibraryInstance } from "./instance.ts";

/** Its classes are in it too, as properties that are not enumerable. */
export type Functions = Record<string, Callable>;

export async function startLibrary(
  settings: Omit<InstanceSettings, "afterStop">,
  bind: (instance: LibraryInstance) => Functions,
): Promise<Functions> {
  let instance = new LibraryInstance({ ...settings, afterStop });
  let functions = bind(instance);
  const library: Functions = Object.defineProperties({}, Object.getOwnPropertyDescriptors(functions));

  function restart(): void {
    const stale = functions;
    instance = new LibraryInstance({ ...settings, afterStop });
    functions = bind(instance);
    instance.initialize();
    // A function that the caller has kept goes on working, by its detour.
    for (const key of Object.getOwnPropertyNames(stale)) {
      if (library[key] === stale[key]) Reflect.set(library, key, functions[key]);
    }
  }

  /** `name` is that of a function, of a class's member as in "World.step", or of neither for a closure. */
  function afterStop(name: string, args: unknown[], cause: unknown): unknown {
    if (!instance.isStateless) {
      const message = `${name}: an earlier call failed and may have left the library's variables half changed; load it again`;
      throw new Error(message, { cause });
    }
    if (instance.hasStopped) restart();
    const ownOf = (owner: object | undefined, key: string): Callable | undefined =>
      owner && Object.prototype.propertyIsEnumerable.call(owner, key) ? Reflect.get(owner, key) : undefined;
    const [first, second] = name.split(".");
    const successor = second ? ownOf(functions[first], second) : ownOf(functions, first);
    if (successor) return successor(...args);
    throw new Error(`${name}: an earlier call failed, and the library's handles and closures went with it`, { cause });
  }

  await instance.initialize();
  return library;
}

export function withClasses(functions: Functions, classes: readonly (readonly [string, object])[]): Functions {
  for (const [name, value] of classes)
    Object.defineProperty(functions, name, { value, writable: true, configurable: true });
  return functions;
}
