import { Errno, SystemError } from "../../core/errno.ts";

interface Option {
  value: number;
  set(value: number): unknown;
}

/** The options of a socket. Node can set most but not read them, so each is remembered. */
export class SocketOptions {
  constructor(private readonly known: Readonly<Record<string, Option>>) {}

  /** Sets an option if a value is given, and gives its value. */
  obey(name: string, [given]: readonly string[]): string {
    if (!Object.hasOwn(this.known, name)) throw new SystemError(Errno.notSupported);
    const option = this.known[name];
    if (given !== undefined) {
      const value = Number(given);
      if (!(value >= 0 && value < 2 ** 31)) throw new SystemError(Errno.invalid);
      option.set(value);
      option.value = value;
    }
    return String(option.value);
  }
}
