// Gathers a program's output for the page, which could not take a flood line by line. The program's own thread cannot do
// this: in an endless loop it would never get to send what it held.
import type { StreamName } from "../../../runtime/browser/internal.ts";
import { serve } from "./remote.ts";

export type Piece = [stream: StreamName, text: string];

const INTERVAL_MS = 10;

const functions = {
  /** Takes pieces and passes on lists of them, up to and including a `null`. */
  relay(from: MessagePort, to: MessagePort): Promise<void> {
    let held: Piece[] = [];
    const flush = (): void => {
      if (held.length > 0) to.postMessage(held);
      held = [];
    };
    return new Promise((resolve) => {
      from.onmessage = ({ data: piece }: MessageEvent<Piece | null>): void => {
        const last = held.at(-1);
        if (!piece) {
          flush();
          to.postMessage(null);
          from.close();
          resolve();
        } else if (last?.[0] === piece[0]) last[1] += piece[1];
        else if (held.push(piece) === 1) setTimeout(flush, INTERVAL_MS);
      };
    });
  },
};

export type Relay = typeof functions;
serve(functions);
