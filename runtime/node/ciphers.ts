import type * as crypto from "node:crypto";
import { type Ciphers, TAG_BYTES } from "../core/imports/ciphers.ts";

/** Node makes a new buffer for each piece, and takes none of 2 GiB. */
const PIECE_BYTES = 1 << 20;
const OPTIONS = { authTagLength: TAG_BYTES };

/** `load` gives `node:crypto`, which a program without ciphers should not wait for. */
export function nodeCiphers(load: () => typeof crypto): Ciphers {
  let names: readonly string[] | undefined;
  return {
    has(algorithm): boolean {
      names ??= load().getCiphers();
      return names.includes(algorithm);
    },
    seal({ algorithm, key, nonce, text, tag, aad }): void {
      const cipher = load().createCipheriv(algorithm as crypto.CipherGCMTypes, key, nonce, OPTIONS);
      transform(cipher, aad, text);
      cipher.final();
      tag.set(cipher.getAuthTag());
    },
    open({ algorithm, key, nonce, text, tag, aad }): boolean {
      const cipher = load().createDecipheriv(algorithm as crypto.CipherGCMTypes, key, nonce, OPTIONS);
      transform(cipher.setAuthTag(tag), aad, text);
      try {
        cipher.final();
        return true;
      } catch {
        return false;
      }
    },
  };
}

function transform(cipher: crypto.CipherGCM | crypto.DecipherGCM, aad: Uint8Array, text: Uint8Array): void {
  for (let at = 0; at < aad.length; at += PIECE_BYTES) cipher.setAAD(aad.subarray(at, at + PIECE_BYTES));
  for (let at = 0; at < text.length; at += PIECE_BYTES)
    text.set(cipher.update(text.subarray(at, at + PIECE_BYTES)), at);
}
