// `http_start`: a request whose response is read whole, as text.
import { decodeBody, type Field, MAX_BODY_BYTES } from "../../../core/http-text.ts";
import { type Policy, SAFE_METHODS, send } from "./client.ts";
import { undoCodings } from "./codings.ts";

type Headers = Readonly<Record<string, string>>;

interface TextRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Headers;
  readonly body: Uint8Array;
}

interface TextResponse {
  readonly status: number;
  /** Lower-case names; repeats are joined. */
  readonly headers: Headers;
  readonly body: string;
}

const POLICY: Policy = {
  maxRedirects: 4,
  mayRepeat: ({ method }) => SAFE_METHODS.includes(method),
  keepsCredentials: () => false,
};

export function fetchResponse(request: TextRequest, signal: AbortSignal): Promise<TextResponse> {
  // Of names that differ only in case, the last counts.
  const given = new Map(
    Object.entries(request.headers).map((field): [string, Field] => [field[0].toLowerCase(), field]),
  );
  return send({ ...request, headers: [...given.values()] }, POLICY, signal, async (head, reader, method) => {
    const { status, fields } = head;
    const { pieces, codings } = reader.body(method, head, MAX_BODY_BYTES);
    const bytes = await undoCodings(await undoCodings(await gather(pieces), codings), fields.get("content-encoding"));
    const headers = Object.fromEntries(Array.from(fields, ([name, values]) => [name, values.join(", ")]));
    return { status, headers, body: decodeBody(bytes, fields.get("content-type")?.at(-1), status) };
  });
}

/** Copies as it goes, because a list of tiny pieces could be far larger than the body. */
async function gather(pieces: AsyncIterable<Buffer>): Promise<Buffer> {
  let whole = Buffer.alloc(0);
  let size = 0;
  for await (const piece of pieces) {
    if (size + piece.length > whole.length) whole = Buffer.concat([whole], 2 * size + piece.length);
    size += piece.copy(whole, size);
  }
  return whole.subarray(0, size);
}
