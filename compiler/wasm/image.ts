// Lays out the module's memory and table: the zero page, the static data that live code mentions, then the heap.
import type { Constant, IrFunction, IrModule, Value } from "../ir/ir.ts";
import { alignUp, HEADER_SIZE, HEAP_BASE, STATIC_COUNT, type StaticData, type StaticWord } from "../ir/memory.ts";
import { forEachInstruction } from "../ir/walk.ts";

const PAGE_SIZE = 65536;
/** The stdlib reads a little past the end of objects. */
const OVERREAD = 16;
/** About what a segment's header takes. A longer run of zeros is left out, as memory starts so. */
const SEGMENT_BYTES = 7;
/** Engines allow 100,000. */
const MAX_SEGMENTS = 10_000;

interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export class Image {
  /** Index 0 stays empty: it is a function value that was never set. */
  readonly table = new Map<IrFunction, number>();
  private readonly bytes: Uint8Array;
  readonly pages: number;
  private readonly addresses = new Map<StaticData, number>();

  constructor(module: IrModule) {
    const used = new Set<StaticData>();
    const mention = (constant: Constant | undefined): void => {
      if (typeof constant !== "object") return;
      if (constant.kind === "data") used.add(constant);
      else if (!this.table.has(constant)) this.table.set(constant, this.table.size + 1);
    };
    for (const fn of module.functions) {
      forEachInstruction(fn.body, (each) => {
        for (const arg of each.args) mention(arg.constant);
        if (!each.access) return;
        mention(each.access.region.home?.data);
        mention(each.access.region.initial?.constant);
      });
    }
    for (const data of used) for (const word of data.words) mention(word.value.constant);
    used.delete(HEAP_BASE);

    // Address 0 stands for an object of any shape whose fields are all zero.
    const boxSizes = module.shapes.flatMap(({ kind, forms }) => (kind === "box" ? forms.map(({ size }) => size) : []));
    let end = boxSizes.reduce((most, size) => Math.max(most, size), HEADER_SIZE);
    const place = (data: StaticData): void => {
      this.addresses.set(data, alignUp(end, data.alignment));
      end = alignUp(end, data.alignment) + data.size;
    };
    const filled = [...used].filter((data) => data.words.length > 0);
    filled.forEach(place);
    this.bytes = new Uint8Array(end);
    // Small areas first, since small addresses take fewer bytes of code.
    [...used]
      .filter((data) => data.words.length === 0)
      .sort((a, b) => a.size - b.size)
      .forEach(place);
    place(HEAP_BASE);
    this.pages = Math.ceil((end + OVERREAD) / PAGE_SIZE);
    this.bytes[0] = STATIC_COUNT;
    for (const data of filled) this.write(data);
  }

  addressOf(data: StaticData): number {
    return this.addresses.get(data) ?? 0;
  }

  /** A constant as a plain number. */
  numberOf({ constant = 0n }: Value): bigint | number {
    if (typeof constant !== "object") return constant;
    return BigInt(constant.kind === "data" ? this.addressOf(constant) : (this.table.get(constant) ?? 0));
  }

  segments(): Segment[] {
    const { bytes } = this;
    const spans: { readonly start: number; end: number }[] = [];
    for (let address = 0, last = spans[0]; address < bytes.length; address++) {
      if (bytes[address] === 0) continue;
      if (!last || (address - last.end > SEGMENT_BYTES && spans.length < MAX_SEGMENTS)) {
        last = { start: address, end: address };
        spans.push(last);
      }
      last.end = address + 1;
    }
    return spans.map(({ start, end }) => ({ address: start, bytes: bytes.subarray(start, end) }));
  }

  private write(data: StaticData): void {
    const start = this.addressOf(data);
    if (data.bytes) this.bytes.set(data.bytes, start);
    const view = new DataView(this.bytes.buffer, start);
    for (const word of data.words) this.writeWord(view, word);
  }

  private writeWord(view: DataView, { offset, bytes, value, addend = 0 }: StaticWord): void {
    const number = this.numberOf(value);
    if (typeof number === "number") view.setFloat64(offset, number, true);
    else if (bytes === 8) view.setBigInt64(offset, number, true);
    else if (bytes === 4) view.setInt32(offset, Number(number) + addend, true);
    else if (bytes === 2) view.setUint16(offset, Number(number), true);
    else view.setUint8(offset, Number(number));
  }
}
