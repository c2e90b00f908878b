import { pipeline, Readable, type Transform } from "node:stream";
import { promisify } from "node:util";
import zlib from "node:zlib";
import { BODY_TOO_LARGE, listOf, MAX_BODY_BYTES, unsupportedCoding } from "../../../core/http-text.ts";

/** Each may give 10 MiB, so a long list would be a way to keep us busy. */
const MAX_CODINGS = 5;

type Decoder = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

/** Undoes the content or transfer codings that a header lists, the last first. */
export async function undoCodings(coded: Buffer, header: readonly string[] | undefined): Promise<Buffer> {
  const codings = listOf(header).filter((name) => name !== "identity");
  if (coded.length === 0) return coded;
  if (codings.length > MAX_CODINGS) throw new Error(`the response body has more than ${MAX_CODINGS} codings`);
  let bytes = coded;
  for (const name of codings.reverse()) {
    bytes = await decoderFor(name, bytes)(bytes, { maxOutputLength: MAX_BODY_BYTES }).catch((error) => {
      throw new Error(
        error instanceof RangeError ? BODY_TOO_LARGE : `the response body is not valid ${name}: ${error.message}`,
      );
    });
  }
  return bytes;
}

const STREAM_DECODERS: ReadonlyMap<string, () => Transform> = new Map<string, () => Transform>([
  ["gzip", zlib.createGunzip],
  ["x-gzip", zlib.createGunzip],
  ["deflate", zlib.createInflate],
  ["br", zlib.createBrotliDecompress],
]);

/** Undoes one coding as the body is read. Undefined for one that is not known. */
export function undoCoding(coded: AsyncIterable<Buffer>, name: string): AsyncIterable<Buffer> | undefined {
  const decoder = STREAM_DECODERS.get(name)?.();
  // A failure reaches whoever reads the decoder.
  return decoder && pipeline(Readable.from(coded, { objectMode: false }), decoder, () => {});
}

function decoderFor(name: string, [first, second]: Buffer): Decoder {
  switch (name) {
    case "gzip":
    case "x-gzip":
      return promisify(zlib.gunzip);
    case "deflate": {
      // Some servers leave out the zlib wrapper (RFC 9110, 8.4.1.2).
      const isWrapped = (first & 0x0f) === 8 && (first * 256 + second) % 31 === 0;
      return promisify(isWrapped ? zlib.inflate : zlib.inflateRaw);
    }
    case "br":
      return promisify(zlib.brotliDecompress);
    default:
      throw unsupportedCoding(name);
  }
}
