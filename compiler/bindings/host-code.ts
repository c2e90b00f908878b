import { hostDeclarations } from "./host.generated.ts";

/** Notes which names of runtime/interop some generated code uses, and gives the declarations that those need. */
export class HostCode {
  private readonly used = new Set<string>();

  name(name: string): string {
    this.used.add(name);
    return name;
  }

  text(): string {
    const needed = new Set(this.used);
    for (const name of needed) {
      const declaration = hostDeclarations.find((each) => each.name === name);
      if (!declaration) throw new Error(`the host has no '${name}'`);
      for (const use of declaration.uses) needed.add(use);
    }
    return hostDeclarations.flatMap(({ name, text }) => (needed.has(name) ? [text] : [])).join("\n");
  }
}
