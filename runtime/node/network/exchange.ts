import { errnoOf } from "../../core/errno.ts";
import { failure, type Report, type Resource } from "./protocol.ts";

/** One HTTP request. The program reads its answer as a stream: a line of JSON, and then the body. */
export class Exchange implements Resource {
  private readonly controller = new AbortController();

  constructor(handle: number, head: string, body: Uint8Array, report: Report) {
    const answer = (line: object, text: string): void => {
      report({ kind: "opened", handle });
      report({ kind: "data", handle, bytes: new TextEncoder().encode(`${JSON.stringify(line)}\n${text}`) });
      report({ kind: "ended", handle });
    };
    // TLS and zlib are slow to load, and a server never needs them.
    import("./http-client.ts")
      .then(({ fetchResponse }) => fetchResponse({ ...JSON.parse(head), body }, this.controller.signal))
      .then(
        ({ status, headers, body: text }) => answer({ status, headers }, text),
        (error) => {
          if (error instanceof AggregateError || isSystemFailure(error)) report(failure(handle, error));
          else answer({ error: describe(error) }, "");
        },
      );
  }

  async close(): Promise<void> {
    this.destroy();
  }

  destroy(): void {
    this.controller.abort();
  }
}

/** A failed TLS handshake has an error number too, but its message says more. */
function isSystemFailure(error: Error): boolean {
  return errnoOf(error) !== undefined && Object(error).code !== "EPROTO";
}

function describe(error: Error): string {
  if (Object(error).code === "ECONNRESET") return "the connection closed before the response was complete";
  const [, tlsReason] = /:SSL routines:[^:]*:([^:]+)/.exec(error.message) ?? [];
  return tlsReason ? `TLS failed: ${tlsReason}` : error.message;
}
