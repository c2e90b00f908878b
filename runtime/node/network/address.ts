import { lookup } from "node:dns/promises";
import { isIP, isIPv6 } from "node:net";
import { Errno, SystemError } from "../../core/errno.ts";

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

/** `host:port`, where the host is an IPv4 address, an IPv6 address in brackets, or a name. */
export function parseAddress(address: string): Endpoint {
  const [, bracketed, plain, port] = /^(?:\[([^\]]+)\]|([^\s:/[\]\0]{1,255})):(\d{1,5})$/.exec(address) ?? [];
  if (port === undefined || Number(port) > 65535 || (bracketed !== undefined && !isIPv6(bracketed))) {
    throw new SystemError(Errno.invalidAddress);
  }
  return { host: bracketed ?? plain, port: Number(port) };
}

/** With a numeric host. A name that has both kinds of address gives its IPv4 one, unless a family is asked for. */
export async function resolveAddress(address: string, family: 0 | 4 | 6 = 0): Promise<Endpoint> {
  const { host, port } = parseAddress(address);
  if (isIP(host)) return { host, port };
  const found = await lookup(host, { all: true, family });
  return { host: (found.find((each) => each.family === 4) ?? found[0]).address, port };
}

/** Every numeric address that a name has, with its port. */
export async function resolveAll(address: string): Promise<string[]> {
  const { host, port } = parseAddress(address);
  const found = await lookup(host, { all: true });
  return [...new Set(found.flatMap((each) => formatAddress(each.address, port) ?? []))];
}

export function formatAddress(host: string | undefined, port: number | undefined): string | undefined {
  if (host === undefined) return undefined;
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}
