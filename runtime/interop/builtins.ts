export const isNode = (): boolean => globalThis.process?.versions?.node !== undefined;

/** One of Node's own modules, asked for in a way that no bundler follows. */
export async function importBuiltin<Module>(name: string): Promise<Module> {
  return (
    (globalThis.process.getBuiltinModule?.(name) as Module | undefined) ??
    (await import(/* @vite-ignore */ /* webpackIgnore: true */ name))
  );
}
