import { Errno, negatingErrors, SystemError } from "../../core/errno.ts";
import { encodeText, type GuestMemory } from "../../core/memory.ts";
import type { DatabaseClient } from "./client.ts";
import { parametersOf, statementsOf } from "./outline.ts";
import { DatabaseError } from "./protocol.ts";
import { decodeText, encodeValues } from "./values.ts";

type Call = (...args: never[]) => number;

/** The `sql_` calls of `mux_host_v1`. docs/internals/host.md specifies each. */
export function sqlImports(memory: GuestMemory, client: DatabaseClient): WebAssembly.ModuleImports {
  let reply: Uint8Array = new Uint8Array(0);

  function replyWith(texts: readonly string[]): number {
    reply = encodeValues(texts.map((text) => ({ text: encodeText(text) })));
    return texts.length;
  }

  function step(handle: number, mayPause: boolean): number {
    const { rowCount, values } = client.step(handle, mayPause);
    reply = values;
    return rowCount;
  }

  const calls: Readonly<Record<string, Call>> = {
    sql_open: (path: number, size: number): number => client.open(memory.text(path, size)),

    sql_prepare: (handle: number, text: number, size: number): number =>
      replyWith(client.prepare(handle, decodeText(memory.bytes(text, size)))),

    sql_bind(handle: number, values: number, size: number): number {
      client.bind(handle, memory.bytes(values, size).slice());
      return 0;
    },

    sql_step: (handle: number): number => step(handle, false),
    sql_step_briefly: (handle: number): number => step(handle, true),

    sql_stop(handle: number): number {
      client.stop(handle);
      return 0;
    },

    sql_parameters: (text: number, size: number): number =>
      replyWith(parametersOf(decodeText(memory.bytes(text, size)))),
    sql_split: (text: number, size: number): number => replyWith(statementsOf(decodeText(memory.bytes(text, size)))),

    sql_changes: (handle: number): number => client.connection(handle).changes,
    sql_in_transaction: (handle: number): number => Number(client.connection(handle).isInTransaction),

    sql_reply(buffer: number, size: number): number {
      const into = memory.bytes(buffer, size);
      if (reply.length <= into.length) into.set(reply);
      return reply.length;
    },

    sql_close(handle: number): number {
      client.close(handle);
      return 0;
    },
  };
  const replyingWithErrors =
    (call: Call) =>
    (...args: never[]): number => {
      try {
        return call(...args);
      } catch (error) {
        if (!(error instanceof DatabaseError)) throw error;
        const code = error.errcode === undefined ? [] : [BigInt(error.errcode)];
        reply = encodeValues([{ text: encodeText(error.message) }, ...code]);
        throw new SystemError(Errno.databaseFailed);
      }
    };
  return Object.fromEntries(
    Object.entries(calls).map(([name, call]) => [name, negatingErrors(replyingWithErrors(call))]),
  );
}
