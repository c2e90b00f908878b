import { Errno, negatingErrors, SystemError } from "../errno.ts";
import type { GuestMemory } from "../memory.ts";

/** In the order of their numbers, from 1. */
const ALGORITHMS = ["aes-256-gcm", "chacha20-poly1305"] as const;
const KEY_BYTES = 32;
const NONCE_BYTES = 12;
export const TAG_BYTES = 16;

/** Views of a program's memory. `text` is changed in place. */
export interface CipherJob {
  readonly algorithm: (typeof ALGORITHMS)[number];
  readonly key: Uint8Array;
  readonly nonce: Uint8Array;
  readonly text: Uint8Array;
  readonly tag: Uint8Array;
  readonly aad: Uint8Array;
}

/** A platform's own authenticated ciphers. */
export interface Ciphers {
  has(algorithm: CipherJob["algorithm"]): boolean;
  seal(job: CipherJob): void;
  /** Says whether the tag is right. */
  open(job: CipherJob): boolean;
}

/** The `cipher_` calls of `mux_host_v1`. docs/internals/host.md specifies them. */
export function cipherImports(memory: GuestMemory, ciphers?: Ciphers): WebAssembly.ModuleImports {
  const call = (work: (ciphers: Ciphers, job: CipherJob) => void): WebAssembly.ImportValue =>
    negatingErrors((number: number, key: number, box: number, size: number, aad: number, aadSize: number): number => {
      const algorithm = ALGORITHMS[number - 1];
      if (!algorithm || !ciphers?.has(algorithm)) throw new SystemError(Errno.notSupported);
      const bytes = memory.bytes(box, size);
      if (bytes.length < NONCE_BYTES + TAG_BYTES) throw new SystemError(Errno.invalid);
      work(ciphers, {
        algorithm,
        key: memory.bytes(key, KEY_BYTES),
        nonce: bytes.subarray(0, NONCE_BYTES),
        text: bytes.subarray(NONCE_BYTES, -TAG_BYTES),
        tag: bytes.subarray(-TAG_BYTES),
        aad: memory.bytes(aad, aadSize),
      });
      return 0;
    });
  return {
    cipher_seal: call((ciphers, job): void => ciphers.seal(job)),
    cipher_open: call((ciphers, job): void => {
      if (ciphers.open(job)) return;
      job.text.fill(0);
      throw new SystemError(Errno.badMessage);
    }),
  };
}
