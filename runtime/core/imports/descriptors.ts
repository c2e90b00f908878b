import { attempt, Errno, SystemError } from "../errno.ts";
import type { FileKind, Stream, System } from "../system.ts";

export interface OpenDirectory {
  readonly path: string;
  readonly isPreopened: boolean;
  /** Read once, so that a listing in several calls is consistent. */
  entries?: readonly { readonly name: string; readonly kind: FileKind }[];
}

/** A program's file descriptors: the three standard streams, then "." and "/", then what it opens. */
export class Descriptors {
  private readonly open: Map<number, Stream | OpenDirectory>;
  private readonly first: number;
  private next: number;

  constructor({ stdin, stdout, stderr }: Pick<System, "stdin" | "stdout" | "stderr">) {
    const preopened = [".", "/"].map((path) => ({ path, isPreopened: true }));
    this.open = new Map([stdin, stdout, stderr, ...preopened].entries());
    this.first = this.open.size;
    this.next = this.first;
  }

  add(opened: Stream | OpenDirectory): number {
    this.open.set(this.next, opened);
    return this.next++;
  }

  get(fd: number): Stream | OpenDirectory {
    const opened = this.open.get(fd);
    if (!opened) throw new SystemError(Errno.badHandle);
    return opened;
  }

  stream(fd: number): Stream {
    const opened = this.get(fd);
    if ("path" in opened) throw new SystemError(Errno.badHandle);
    return opened;
  }

  directory(fd: number): OpenDirectory {
    const opened = this.get(fd);
    if (!("path" in opened)) throw new SystemError(Errno.notDirectory);
    return opened;
  }

  /** Closes all that the program has opened and not closed. */
  closeOpened(): void {
    for (const fd of this.open.keys()) if (fd >= this.first) attempt(() => this.close(fd));
  }

  close(fd: number): void {
    const opened = this.get(fd);
    this.open.delete(fd);
    if (!("path" in opened)) opened.close?.();
  }
}
