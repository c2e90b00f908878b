import type { Subject } from "./mismatch.ts";

/** A buffer larger than this goes back to the heap when its call ends. */
const LARGEST_KEPT = 1 << 20;
const LARGEST_WIRE = 2 ** 32 - 1;

/** How the values of one type are written to the wire and read from it. `write` throws a `Mismatch`. */
export interface Codec {
  write(wire: Wire, value: unknown): void;
  read(wire: Wire): unknown;
  readonly takesAnything?: boolean;
}

/**
 * The module's buffer for messages (see docs/internals/host.md). It is used as a stack: a call that is made while
 * another is under way, from a callback or a getter, starts at `at` and puts it back. Such a call may move the buffer
 * or grow the memory, so `view` and `bytes` are valid only from a `claim` until other code runs.
 */
export class Wire {
  at = 0;
  bytes = new Uint8Array(0);
  view = new DataView(this.bytes.buffer);
  /** Whose value is being written. */
  subject: Subject = { functionName: "", path: "" };
  /** The parts of deep values, to be written or read once the rest of the message has been. */
  readonly postponed: (() => void)[] = [];
  /** What to undo for the messages being written, should they never be sent. */
  readonly undoings: (() => void)[] = [];
  /** Where the last piece of the message being written starts, or 0. */
  lastPiece = 0;
  /** Whether a message is being written, which may run a getter. */
  isWriting = false;
  /** Why the message being read is refused. It is read to its end all the same, since it may hand over objects. */
  refusal: unknown;
  private directory = new Uint32Array(0);
  private block = 0;

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly resize: (capacity: number) => number,
  ) {}

  /** Makes room to write, and gives its position. */
  claim(size: number): number {
    const start = this.at;
    // A view of a memory that has grown has no length.
    if (start + size > this.bytes.length) this.attach(start + size);
    this.at = start + size;
    return start;
  }

  /** Passes over what is to be read, and gives its position. */
  take(size: number): number {
    const start = this.at;
    this.at = start + size;
    return start;
  }

  align(): void {
    this.at += -this.at & 7;
  }

  writeWord(word: number): void {
    const at = this.claim(4);
    this.view.setUint32(at, word, true);
  }

  /** Fills in a word that was claimed earlier. */
  patch(at: number, word: number): void {
    this.claim(0);
    this.view.setUint32(at, word, true);
  }

  readWord(): number {
    return this.view.getUint32(this.take(4), true);
  }

  /** Writes a whole message from `at` on. If that fails, nothing is left of it in the module or in the host. */
  writeMessage<Content>(write: (wire: Wire, content: Content) => void, content: Content): void {
    const { postponed, undoings, subject, lastPiece, isWriting } = this;
    const outerPieces = postponed.length;
    const outerUndoings = undoings.length;
    try {
      const header = this.claim(4);
      this.lastPiece = 0;
      this.isWriting = true;
      write(this, content);
      while (postponed.length > outerPieces) postponed.pop()?.();
      this.patch(header, this.lastPiece);
      if (undoings.length > outerUndoings) undoings.length = outerUndoings;
    } catch (error) {
      postponed.length = outerPieces;
      for (const undo of undoings.splice(outerUndoings)) undo();
      throw error;
    } finally {
      this.subject = subject;
      this.lastPiece = lastPiece;
      this.isWriting = isWriting;
    }
  }

  /** Reads a whole message that the module has just written. */
  readMessage(start: number, codec: Pick<Codec, "read">): unknown {
    const { postponed } = this;
    const outerPieces = postponed.length;
    if (this.directory[0] !== this.block || this.directory[1] !== this.bytes.length) this.attach(1);
    this.at = start;
    try {
      const content = codec.read(this);
      while (postponed.length > outerPieces) postponed.pop()?.();
      if (this.refusal) throw this.refusal;
      return content;
    } catch (error) {
      this.refusal = undefined;
      postponed.length = outerPieces;
      throw error;
    }
  }

  /** Likewise, and leaves its place free. */
  takeMessage(start: number, codec: Pick<Codec, "read">): unknown {
    try {
      return this.readMessage(start, codec);
    } finally {
      this.at = start;
    }
  }

  /** Gives the heap back a large buffer that holds nothing. */
  trim(): void {
    if (this.at !== 0 || this.bytes.length <= LARGEST_KEPT) return;
    this.resize(0);
    this.attach(1);
  }

  private attach(capacity: number): void {
    const address = this.resize(Math.min(capacity, LARGEST_WIRE)) >>> 0;
    const { buffer } = this.memory;
    this.directory = new Uint32Array(buffer, address, 2);
    this.block = this.directory[0];
    this.bytes = new Uint8Array(buffer, this.block, this.directory[1]);
    this.view = new DataView(buffer, this.block, this.directory[1]);
  }
}
