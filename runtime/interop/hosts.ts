// The parts of the host that a library gets only if its module imports from them. The same bindings run in Node and in
// a browser, so each part chooses its platform when it is loaded.
import type { Grants } from "../api.ts";
import { MemoryFiles } from "../browser/files.ts";
import { browserNetwork } from "../browser/network.ts";
import { ownUrl } from "../browser/own-url.ts";
import { sleep } from "../browser/sleep.ts";
import { cipherImports } from "../core/imports/ciphers.ts";
import { hostImports } from "../core/imports/host.ts";
import { localOffsetIn } from "../core/imports/local-time.ts";
import { zoneOffsetIn } from "../core/imports/named-zones.ts";
import { zoneOf } from "../core/imports/tz-variable.ts";
import { reportingErrors } from "../core/imports/wasi.ts";
import { fileCalls, permissionImports } from "../core/imports/wasi-files.ts";
import type { FileSystem, Network } from "../core/system.ts";
import type { ChannelEnd } from "../node/channel.ts";
import { nodeCiphers } from "../node/ciphers.ts";
import { DiskFiles } from "../node/files/disk.ts";
import { grantFolder } from "../node/files/sandbox.ts";
import { deliverAtExit } from "../node/network/at-exit.ts";
import { type Access, NetworkClient } from "../node/network/client.ts";
import { importBuiltin, isNode } from "./builtins.ts";
import type { Connector } from "./instance.ts";

/** scripts/embed-host.mjs makes these. The first binds what the Node files import from Node. */
declare function linkBuiltins(): Promise<void>;
declare const NETWORK_THREAD_SOURCE: string;

export async function fileHost({ dirs }: Grants): Promise<Connector> {
  let files: FileSystem;
  if (isNode()) {
    await linkBuiltins();
    files = new DiskFiles(dirs === true ? "all" : (dirs || []).map(grantFolder));
  } else {
    files = new MemoryFiles();
  }
  return (imports, memory, descriptors): void => {
    Object.assign(imports.wasi_snapshot_preview1, reportingErrors(fileCalls(memory, descriptors, files)));
    imports.mux_host_v1 = { ...imports.mux_host_v1, ...permissionImports(memory, files) };
  };
}

export async function timeZoneHost(): Promise<Connector> {
  return (imports): void => {
    imports.mux_host_v1 = { ...imports.mux_host_v1, local_offset: localOffsetIn(zoneOf(globalThis.process?.env?.TZ)) };
  };
}

export async function namedZonesHost(): Promise<Connector> {
  return (imports, memory): void => {
    imports.mux_host_v1 = { ...imports.mux_host_v1, zone_offset: zoneOffsetIn(memory) };
  };
}

export async function cipherHost(): Promise<Connector> {
  const crypto = isNode() ? await importBuiltin<typeof import("node:crypto")>("node:crypto") : undefined;
  return (imports, memory): void => {
    imports.mux_host_v1 = { ...imports.mux_host_v1, ...cipherImports(memory, crypto && nodeCiphers(() => crypto)) };
  };
}

export async function networkHost({ net = false, run = false }: Grants): Promise<Connector> {
  const network: Network = isNode()
    ? await nodeNetwork({ net, run })
    : browserNetwork({ isGranted: net, baseUrl: ownUrl(), beforeBlocking(): void {}, sleep });
  return (imports, memory): (() => void) => {
    imports.mux_host_v1 = { ...imports.mux_host_v1, ...hostImports(memory, network) };
    return (): void => network.closeAll?.();
  };
}

async function nodeNetwork(access: Access): Promise<Network> {
  return access.net || access.run
    ? deliverAtExit(new NetworkClient(await startNetworkThread(), access))
    : new NetworkClient(undefined);
}

/** A library blocks the thread that calls it, so another one owns its sockets. It does not keep the process alive. */
async function startNetworkThread(): Promise<ChannelEnd> {
  await linkBuiltins();
  const { Worker } = await importBuiltin<typeof import("node:worker_threads")>("node:worker_threads");
  const thread = new Worker(NETWORK_THREAD_SOURCE, { eval: true, execArgv: [] });
  const end = await new Promise<ChannelEnd>((resolve, reject) => thread.once("message", resolve).on("error", reject));
  thread.unref();
  return end;
}
