// Reads the instructions of a function's body, for as much of WebAssembly as the emitter uses.

export const OP = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
} as const;

export interface Decoded {
  readonly opcode: number;
  /** From the start of the body, which is where its locals are declared. */
  readonly offset: number;
  /** Of a branch, its label's depth; of a call, its function. */
  readonly operand: number;
}

export class Reader {
  constructor(
    readonly bytes: Uint8Array,
    public position = 0,
  ) {}

  byte(): number {
    return this.bytes[this.position++];
  }

  /** Passes over a LEB128 of any kind. The value is right for an unsigned one. */
  number(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (!(byte & 0x80)) return value;
    }
  }

  skipNumbers(count: number): void {
    for (let left = count; left > 0; left--) this.number();
  }
}

export function decodeBody(body: Uint8Array): Decoded[] {
  const reader = new Reader(body);
  reader.skipNumbers(2 * reader.number());
  const instructions: Decoded[] = [];
  while (reader.position < body.length) {
    const offset = reader.position;
    const opcode = reader.byte();
    instructions.push({ opcode, offset, operand: readImmediates(reader, opcode) });
  }
  return instructions;
}

function readImmediates(reader: Reader, opcode: number): number {
  const within = (first: number, last: number): boolean => opcode >= first && opcode <= last;
  const hasOneNumber =
    within(OP.block, OP.if) || within(OP.br, OP.brIf) || opcode === OP.call || within(0x20, 0x24) || within(0x3f, 0x42);
  if (hasOneNumber) return reader.number();
  // An indirect call, and loads and stores.
  if (opcode === 0x11 || within(0x28, 0x3e)) reader.skipNumbers(2);
  else if (opcode === OP.brTable) reader.skipNumbers(reader.number() + 1);
  // The constants of f32 and f64.
  else if (within(0x43, 0x44)) reader.position += opcode === 0x43 ? 4 : 8;
  else if (opcode === 0xfc) reader.skipNumbers(BULK_IMMEDIATES[reader.number()] ?? 0);
  else if (opcode === 0xfd) skipVectorImmediates(reader, reader.number());
  return 0;
}

/** Of `memory.init`, `data.drop`, `memory.copy` and `memory.fill`. */
const BULK_IMMEDIATES: Readonly<Record<number, number>> = { 8: 2, 9: 1, 10: 2, 11: 1 };

function skipVectorImmediates(reader: Reader, opcode: number): void {
  const within = (first: number, last: number): boolean => opcode >= first && opcode <= last;
  const isAccess = within(0, 11) || within(84, 93);
  const hasLane = within(21, 34) || within(84, 91);
  if (isAccess) reader.skipNumbers(2);
  if (hasLane) reader.position++;
  // A constant, and a shuffle.
  if (within(12, 13)) reader.position += 16;
}
