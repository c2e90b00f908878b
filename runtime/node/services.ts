import type { ChannelEnd } from "./channel.ts";
import type { NetworkService } from "./network/service.ts";
import type { Setup } from "./setup.ts";
import type { DatabaseService } from "./sqlite/service.ts";

/** What the program's thread gets of them. */
export interface ServiceEnds {
  /** Absent if the program may not use the network, or never does. */
  readonly network: ChannelEnd | undefined;
  /** Absent if the program does not use std.sql. */
  readonly databases: ChannelEnd | undefined;
}

export type ServiceNeeds = Pick<Setup, "surroundings" | "needsSockets"> & { readonly hasTimeout: boolean };

/** What one run needs of an event loop on another thread than its own. */
export class Services {
  private network: NetworkService | undefined;
  private databases: DatabaseService | undefined;

  async start(
    { surroundings, needsSockets, hasTimeout }: ServiceNeeds,
    warn?: (line: string) => void,
  ): Promise<ServiceEnds> {
    if (needsSockets) this.network = new (await import("./network/service.ts")).NetworkService(warn);
    if (surroundings.needsDatabases) {
      this.databases = new (await import("./sqlite/service.ts")).DatabaseService(surroundings, hasTimeout);
    }
    return { network: this.network?.farEnd, databases: this.databases?.farEnd };
  }

  /** Waits until what the program wrote to its sockets has been delivered. */
  async deliver(): Promise<void> {
    await this.network?.deliver();
  }

  async stop(): Promise<void> {
    this.network?.destroy();
    await this.databases?.stop();
  }
}

export function portsOf(ends: ServiceEnds): ChannelEnd["port"][] {
  return Object.values(ends).flatMap((end) => end?.port ?? []);
}
