// std.sql on Node. Only a module that imports the `sql_` calls has this loaded.
import type { GuestMemory } from "../../core/memory.ts";
import type { Surroundings } from "../setup.ts";
import { Connection, DatabaseError } from "./connection.ts";
import { type Engine, loadEngine, PACKAGE } from "./engine.ts";
import { sqlImports } from "./imports.ts";
import { Vfs } from "./vfs.ts";

/** Shared by the programs that one thread runs in turn. */
let loaded: { readonly engine: Engine; readonly vfs: Vfs } | undefined;

/** The databases of one run of a program. */
export class SqliteDatabases {
  private readonly connections = new Set<Connection>();

  private constructor(private readonly surroundings: Surroundings) {}

  static async load(surroundings: Surroundings): Promise<SqliteDatabases> {
    const engine = loaded ? undefined : await loadEngine();
    if (engine) loaded = { engine, vfs: new Vfs(engine, surroundings.folders) };
    return new SqliteDatabases(surroundings);
  }

  readonly sqlImports = (memory: GuestMemory): WebAssembly.ModuleImports =>
    sqlImports(memory, (path) => this.open(path));

  private open(path: string): Connection {
    if (!loaded)
      throw new DatabaseError(`the optional package ${PACKAGE} is not installed; reinstall mux-wasm with it`);
    const connection = new Connection(loaded.engine, loaded.vfs, path, (closed) => this.connections.delete(closed));
    this.connections.add(connection);
    const { maxMemory } = this.surroundings;
    if (maxMemory !== undefined)
      connection.execute(`PRAGMA hard_heap_limit = ${Math.ceil(Math.min(maxMemory, 2 ** 32))}`);
    return connection;
  }

  /** Rolls back what the program left open. If it was stopped, perhaps inside SQLite, the next to open the file does. */
  end(wasStopped: boolean): void {
    if (wasStopped) {
      loaded?.vfs.abandon();
      loaded = undefined;
    } else {
      for (const connection of this.connections) connection.close();
    }
  }
}
