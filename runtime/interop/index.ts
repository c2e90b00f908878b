// What generated bindings may name. Each gets a copy of the declarations that it uses, and of no others.
export { Callbacks, openWire, wiredFunction } from "./calls.ts";
export { floatListCodec, intListCodec, listCodec, mapCodec, pairCodec, setCodec } from "./collections.ts";
export { fileHost, namedZonesHost, networkHost, timeZoneHost } from "./hosts.ts";
export { jsonCodec } from "./json.ts";
export { loadLibrary } from "./load.ts";
export { nestedCodec } from "./nested.ts";
export { nullableCodec, omittableCodec, recordCodec, unionCodec } from "./objects.ts";
export { MuxPanic } from "./panic.ts";
export {
  bigintCodec,
  boolCodec,
  charCodec,
  checkBool,
  checkChar,
  checkFloat,
  checkInt,
  floatCodec,
  intAsNumber,
  numberIntCodec,
  stringCodec,
  voidCodec,
} from "./scalars.ts";
