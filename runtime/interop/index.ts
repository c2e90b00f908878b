// What generated bindings may name. Each gets a copy of the declarations that it uses, and of no others.

export { Callbacks, openWire, wiredFunction } from "./calls.ts";
export { bytesCodec } from "./codecs/bytes.ts";
export {
  floatListCodec,
  intListCodec,
  intsAsFloatsCodec,
  listCodec,
  mapCodec,
  pairCodec,
  setCodec,
  typedListCodec,
} from "./codecs/collections.ts";
export { jsonCodec } from "./codecs/json.ts";
export { nestedCodec } from "./codecs/nested.ts";
export { nullableCodec, omittableCodec, recordCodec, unionCodec } from "./codecs/objects.ts";
export {
  bigintCodec,
  boolCodec,
  byteCodec,
  charCodec,
  checkBool,
  checkByte,
  checkChar,
  checkFloat,
  checkInt,
  floatCodec,
  intAsNumber,
  numberIntCodec,
  stringCodec,
  voidCodec,
} from "./codecs/scalars.ts";
export { asyncExtern, directExtern, wiredExtern } from "./externs.ts";
export { closureCodec, HandleClass } from "./held.ts";
export { cipherHost, fileHost, namedZonesHost, networkHost, timeZoneHost } from "./hosts.ts";
export { withClasses } from "./library.ts";
export { loadLibrary } from "./load.ts";
export { MuxPanic } from "./panic.ts";
export { Tasks } from "./tasks.ts";
