// What generated bindings may name. Each gets a copy of the declarations that it uses, and of no others.
export { bytesCodec } from "./bytes.ts";
export { Callbacks, openWire, wiredFunction } from "./calls.ts";
export {
  floatListCodec,
  intListCodec,
  intsAsFloatsCodec,
  listCodec,
  mapCodec,
  pairCodec,
  setCodec,
  typedListCodec,
} from "./collections.ts";
export { asyncExtern, directExtern, wiredExtern } from "./externs.ts";
export { closureCodec, HandleClass } from "./held.ts";
export { cipherHost, fileHost, namedZonesHost, networkHost, timeZoneHost } from "./hosts.ts";
export { jsonCodec } from "./json.ts";
export { withClasses } from "./library.ts";
export { loadLibrary } from "./load.ts";
export { nestedCodec } from "./nested.ts";
export { nullableCodec, omittableCodec, recordCodec, unionCodec } from "./objects.ts";
export { MuxPanic } from "./panic.ts";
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
} from "./scalars.ts";
export { Tasks } from "./tasks.ts";
