const HEADER_BYTES = 8;
const CUSTOM_SECTION = 0;

/** The size of a module without its custom sections, which hold names and debugging data. */
export function strippedSize(module: Uint8Array): number {
  let size = HEADER_BYTES;
  for (let start = HEADER_BYTES; start < module.length; ) {
    let end = start + 1;
    let length = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      length |= (module[end] & 0x7f) << shift;
      more = module[end++] >= 0x80;
    }
    end += length;
    if (module[start] !== CUSTOM_SECTION) size += end - start;
    start = end;
  }
  return size;
}
