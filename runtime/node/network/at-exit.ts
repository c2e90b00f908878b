import type { NetworkClient } from "./client.ts";

const clientsToFinish = new Set<NetworkClient>();

/** A library has no end of its own, so what it wrote is delivered when the process ends. */
export function deliverAtExit(client: NetworkClient): NetworkClient {
  if (clientsToFinish.size === 0) {
    process.once("exit", () => {
      for (const each of clientsToFinish) each.finish();
    });
  }
  clientsToFinish.add(client);
  return client;
}
