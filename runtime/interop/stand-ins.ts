// An audio worklet has little but the language itself. In a library's bindings, scripts/embed-host.mjs puts these in
// place of the globals of the same names. Each does only what the runtime asks of it.
import { Errno, SystemError } from "../core/errno.ts";

const UTF8_SEQUENCE = /[\xc0-\xdf][\x80-\xbf]?|[\xe0-\xef][\x80-\xbf]{0,2}|[\xf0-\xf7][\x80-\xbf]{0,3}|[\x80-\xff]/g;
const UTF8_UNFINISHED = /([\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;

class PlainDecoder {
  private held = "";

  constructor(
    _label?: string,
    private readonly options: TextDecoderOptions = {},
  ) {}

  decode(bytes: Uint8Array | ArrayBuffer, { stream }: TextDecodeOptions = {}): string {
    let units = this.held;
    for (const byte of new Uint8Array(bytes)) units += String.fromCharCode(byte);
    this.held = (stream && UTF8_UNFINISHED.exec(units)?.[0]) || "";
    return units.slice(0, units.length - this.held.length).replace(UTF8_SEQUENCE, (sequence) => {
      try {
        return decodeURIComponent(sequence.replace(/./g, (unit) => `%${unit.charCodeAt(0).toString(16)}`));
      } catch {
        if (this.options.fatal) throw new TypeError("the bytes are not UTF-8");
        return "\ufffd";
      }
    });
  }
}

class PlainEncoder {
  encode(text: string): Uint8Array {
    const bytes = new Uint8Array(text.length * 3);
    return bytes.slice(0, this.encodeInto(text, bytes).written);
  }

  encodeInto(text: string, bytes: Uint8Array): TextEncoderEncodeIntoResult {
    let read = 0;
    let written = 0;
    for (const character of text.replace(/\p{Surrogate}/gu, "\ufffd")) {
      const code = character.codePointAt(0) ?? 0;
      const more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
      if (written + more >= bytes.length) break;
      bytes[written++] = [0, 0xc0, 0xe0, 0xf0][more] | (code >> (6 * more));
      for (let left = more - 1; left >= 0; left--) bytes[written++] = 0x80 | ((code >> (6 * left)) & 0x3f);
      read += character.length;
    }
    return { read, written };
  }
}

export const TextDecoder = globalThis.TextDecoder ?? PlainDecoder;
export const TextEncoder = globalThis.TextEncoder ?? PlainEncoder;
export const performance = { now: (): number => (globalThis.performance ?? Date).now() };

/** `Math.random` will not do, since keys are made from these bytes too. What needs only a seed takes the time instead. */
export const crypto = {
  getRandomValues(bytes: Uint8Array<ArrayBuffer>): void {
    if (!globalThis.crypto) throw new SystemError(Errno.notSupported);
    globalThis.crypto.getRandomValues(bytes);
  },
};
