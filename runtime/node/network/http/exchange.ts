import { errnoOf } from "../../../core/errno.ts";
import { CUT_SHORT } from "../../../core/http-text.ts";
import { answer, failure, type Report, type Resource } from "../protocol.ts";

/** One HTTP request. The program reads its answer as a stream: a line of JSON, and then the body. */
export class Exchange implements Resource {
  private readonly controller = new AbortController();

  constructor(handle: number, head: string, body: Uint8Array, report: Report) {
    const reply = (line: object, text: string): void => answer(report, handle, `${JSON.stringify(line)}\n${text}`);
    // TLS and zlib are slow to load, and a server never needs them.
    import("./text-client.ts")
      .then(({ fetchResponse }) => fetchResponse({ ...JSON.parse(head), body }, this.controller.signal))
      .then(
        ({ status, headers, body: text }) => reply({ status, headers }, text),
        (error) => {
          if (isSystemFailure(error)) report(failure(handle, error));
          else reply({ error: describeFailure(error) }, "");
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
export function isSystemFailure(error: Error): boolean {
  return error instanceof AggregateError || (errnoOf(error) !== undefined && Object(error).code !== "EPROTO");
}

export function describeFailure(error: Error): string {
  if (Object(error).code === "ECONNRESET") return CUT_SHORT;
  const reason = tlsReasonOf(error);
  return reason ? `TLS failed: ${reason}` : error.message;
}

/** The few words of an OpenSSL message that mean something to a user. */
export function tlsReasonOf(error: Error): string | undefined {
  return /:SSL routines:[^:]*:([^:]+)/.exec(error.message)?.[1];
}
