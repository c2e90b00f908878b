// Values that stay in Mux while JavaScript holds them: objects, as handles, and closures, as functions.
import type { FunctionCodec, Names, Params } from "./calls.ts";
import type { Callable, Guest } from "./guest.ts";
import { Mismatch, mismatch } from "./mismatch.ts";
import type { Codec, Wire } from "./wire.ts";

const TICKET = Symbol("Mux");
/** The second is what compilers of `using` fall back on. */
const DISPOSE = (Symbol as { dispose?: symbol }).dispose ?? Symbol.for("Symbol.dispose");

/** One count on a cell in the module. Its address is 0 once that has been given back. */
interface Ticket {
  readonly holder: symbol;
  address: number;
}

type Holding = { readonly [TICKET]?: Ticket } | null | undefined;

/** The values of one type that JavaScript holds of one instance. */
class Holder {
  private readonly identity = Symbol();
  /** Some edge runtimes lack it, and there only `Symbol.dispose` frees. */
  private readonly collected =
    globalThis.FinalizationRegistry && new FinalizationRegistry<Ticket>((ticket) => this.release(ticket));
  /** What a held value has as its `Symbol.dispose`. */
  readonly dispose: (this: unknown) => void;

  constructor(
    private readonly guest: Guest,
    private readonly wire: Wire,
    private readonly index: number,
  ) {
    const holder = this;
    this.dispose = function dispose(this: unknown): void {
      const ticket = holder.ticketOf(this);
      if (ticket) holder.release(ticket);
    };
  }

  /** Makes an object the owner of the cell whose address is next on the wire. */
  attach<Owner extends object>(owner: Owner): Owner {
    const ticket: Ticket = { holder: this.identity, address: this.wire.readWord() };
    this.guest.heldCount++;
    this.collected?.register(owner, ticket);
    return Object.defineProperty(owner, TICKET, { value: ticket });
  }

  ticketOf(value: unknown): Ticket | undefined {
    const ticket = (value as Holding)?.[TICKET];
    return ticket?.holder === this.identity ? ticket : undefined;
  }

  /** Writes the address of a value if it is one of these, and says whether it is. */
  writeOwn(value: unknown): boolean {
    const ticket = this.ticketOf(value);
    if (ticket?.address === 0) throw new Mismatch("was freed by Symbol.dispose, and cannot be used any more");
    if (ticket) this.wire.writeWord(ticket.address);
    return ticket !== undefined;
  }

  private release(ticket: Ticket): void {
    const { guest, wire } = this;
    const { address } = ticket;
    if (address === 0) return;
    ticket.address = 0;
    guest.heldCount--;
    const drop = (): void => {
      if (!guest.isUnavailable) guest.call(guest.exported(`mux_drop_${this.index}`), address);
    };
    // A message that is being written may have the address already, and an output handler may not call the module.
    if (wire.isWriting || guest.isUnavailable) void Promise.resolve().then(drop);
    else drop();
  }
}

export class HandleClass extends Holder implements Codec {
  private readonly type: { readonly prototype: object };

  constructor(
    guest: Guest,
    wire: Wire,
    index: number,
    private readonly name: string,
  ) {
    super(guest, wire, index);
    function refuse(): never {
      throw new TypeError(`${name}: make one with '${name}.new()'`);
    }
    this.type = Object.defineProperty(refuse, "name", { value: name });
    Object.assign(this.type.prototype, { [DISPOSE]: this.dispose, [Symbol.toStringTag]: `${name} handle` });
  }

  /** For where nothing but a handle will do. */
  write(_: Wire, value: unknown): void {
    if (!this.writeOwn(value)) throw mismatch(`a ${this.name} handle`, value);
  }

  /** Another instance's handle has the class's fields, and so would pass for plain data. */
  override writeOwn(value: unknown): boolean {
    if (super.writeOwn(value)) return true;
    const isForeign = (value as Holding)?.[TICKET] && Object(value)[Symbol.toStringTag] === `${this.name} handle`;
    if (isForeign) throw new Mismatch("is a handle of another instance of the library");
    return false;
  }

  read(): object {
    return this.attach(Object.create(this.type.prototype));
  }

  /** For the class as plain data, in whose place a handle may go in. */
  orPlain(record: Codec): Codec {
    const write = (wire: Wire, value: unknown): void => {
      if (this.writeOwn(value)) return;
      wire.writeWord(0);
      record.write(wire, value);
    };
    return { write, read: record.read };
  }

  /** Gives the class. Each method, getter and setter takes the handle first. */
  define(
    statics: readonly (readonly [name: string, call: Callable])[],
    members: readonly (readonly [name: string, role: "value" | "get" | "set", call: Callable])[],
  ): object {
    const { type } = this;
    for (const [name, value] of statics) {
      Object.defineProperty(type, name, { value, writable: true, enumerable: true, configurable: true });
    }
    for (const [name, role, call] of members) {
      function member(this: unknown, ...args: unknown[]): unknown {
        return call(this, ...args);
      }
      const traits = role === "value" ? { writable: true } : { enumerable: true };
      Object.defineProperty(type.prototype, name, { [role]: member, ...traits, configurable: true });
    }
    return type;
  }
}

/** `wrap` makes a call of the export that applies such a closure. A JavaScript function may go in for one too. */
export function closureCodec(
  guest: Guest,
  wire: Wire,
  index: number,
  callback: FunctionCodec,
  wrap: (names: Names, params: Params, result: Codec) => Callable,
): Codec {
  const holder = new Holder(guest, wire, index);
  const codec: Codec = {
    write(_: Wire, value: unknown): void {
      if (!holder.writeOwn(value)) callback.write(wire, value);
    },
    read(): Callable {
      const closure = (...args: unknown[]): unknown => apply(closure, ...args);
      return holder.attach(Object.assign(closure, { [DISPOSE]: holder.dispose }));
    },
  };
  const params = callback.params.map((param, position) => [`arg${position}`, param] as const);
  const apply = wrap(["a closure", `mux_apply_${index}`], [["this", codec], ...params], callback.result);
  return codec;
}
