// The handshake of `tls_start`, which docs/internals/host.md specifies.
import { createPrivateKey, X509Certificate } from "node:crypto";
import { isIP, type Socket } from "node:net";
import tls from "node:tls";
import { MAX_TIMEOUT_MS } from "../../core/exit.ts";
import { tlsReasonOf } from "./http/exchange.ts";

/** Bytes are in hexadecimal. */
interface Settings {
  /** Of the server that a client expects. Empty on the server's side. */
  readonly name: string;
  readonly roots: readonly string[];
  readonly chain: readonly string[];
  readonly key: string;
  /** The minor versions: 2 or 3. */
  readonly least: number;
  readonly most: number;
  readonly suites: readonly string[];
  readonly protocols: readonly string[];
}

interface Outcome {
  /** Absent after a failure. */
  readonly socket?: tls.TLSSocket;
  readonly text: string;
}

const CLOSED = "the connection closed during the handshake";

/** `unread` is what has already been taken from the paused socket. */
export async function shakeHands(plain: Socket, settings: Settings, unread: Uint8Array): Promise<Outcome> {
  let kind = "Invalid";
  try {
    const options = optionsOf(settings);
    const start = settings.name ? asClient(settings.name, options) : asServer(options);
    kind = "Handshake";
    if (plain.destroyed || plain.readableEnded) throw new Error(CLOSED);
    if (unread.length > 0) plain.unshift(unread);
    const socket = await new Promise<tls.TLSSocket>((resolve, reject) => {
      plain.once("close", () => setImmediate(reject, new Error(CLOSED)));
      start(plain, resolve, (error, failed) => {
        if (settings.name && failed.authorizationError) kind = "Certificate";
        reject(Object(error).code === "ECONNRESET" ? new Error(CLOSED) : error);
      });
    });
    return { socket, text: describe(socket) };
  } catch (error) {
    plain.destroy();
    return { text: `${kind}\n${tlsReasonOf(Object(error)) ?? Object(error).message}` };
  }
}

type Start = (
  plain: Socket,
  succeed: (socket: tls.TLSSocket) => void,
  fail: (error: Error, socket: tls.TLSSocket) => void,
) => void;

type CommonOptions = tls.SecureContextOptions & { readonly ALPNProtocols?: Uint8Array };

function asClient(name: string, options: CommonOptions): Start {
  const identity = { host: name, servername: isIP(name) ? undefined : name, rejectUnauthorized: true };
  const secureContext = tls.createSecureContext(options);
  return (plain, succeed, fail): void => {
    const socket = tls.connect({ ...identity, ALPNProtocols: options.ALPNProtocols, secureContext, socket: plain });
    socket.once("secureConnect", () => succeed(socket)).on("error", (error) => fail(error, socket));
  };
}

function asServer(options: CommonOptions): Start {
  // The module keeps the time limit.
  const server = tls.createServer({ ...options, handshakeTimeout: MAX_TIMEOUT_MS });
  return (plain, succeed, fail): void => {
    server.on("secureConnection", succeed).on("tlsClientError", fail).emit("connection", plain);
  };
}

function optionsOf({ roots, chain, key, least, most, suites, protocols }: Settings): CommonOptions {
  const offers = (isLatest: boolean): boolean =>
    suites.length === 0 || suites.some((suite) => suite.startsWith("TLS13_") === isLatest);
  const minVersion = least === 2 && offers(false) ? "TLSv1.2" : "TLSv1.3";
  const maxVersion = most === 3 && offers(true) ? "TLSv1.3" : "TLSv1.2";
  if (minVersion > maxVersion) throw new Error("none of the cipher suites suits the protocol versions");
  const names = protocols.flatMap((name) => [name.length / 2, ...Buffer.from(name, "hex")]);
  return {
    minVersion,
    maxVersion,
    ...(roots.length > 0 && { ca: roots.map(certificateOf) }),
    ...(chain.length > 0 && { cert: chain.map(certificateOf).join(""), key: keyOf(key) }),
    ...(suites.length > 0 && { ciphers: suites.map(openSslNameOf).join(":") }),
    ...(names.length > 0 && { ALPNProtocols: Uint8Array.from(names) }),
  };
}

function certificateOf(hex: string): string {
  try {
    return new X509Certificate(Buffer.from(hex, "hex")).toString();
  } catch {
    throw new Error("a certificate is not valid DER");
  }
}

function keyOf(hex: string): string | Buffer {
  try {
    const key = createPrivateKey({ key: Buffer.from(hex, "hex"), format: "der", type: "pkcs8" });
    return key.export({ format: "pem", type: "pkcs8" });
  } catch {
    throw new Error("the private key is not valid PKCS#8 DER");
  }
}

function openSslNameOf(suite: string): string {
  if (suite.startsWith("TLS13_")) return suite.replace("TLS13_", "TLS_");
  return suite.replace(/^TLS_|WITH_|(?<=AES)_|(?<=POLY1305)_SHA256/g, "").replaceAll("_", "-");
}

function describe(socket: tls.TLSSocket): string {
  const version = String(socket.getProtocol()).replace(".", "_");
  const { standardName } = socket.getCipher();
  const suite = version === "TLSv1_3" ? standardName.replace("TLS_", "TLS13_") : standardName;
  const certificates = new Set<string>();
  // A root is its own issuer.
  for (let next = socket.getPeerCertificate(true); next?.raw; next = next.issuerCertificate) {
    if (certificates.has(next.raw.toString("hex"))) break;
    certificates.add(next.raw.toString("hex"));
  }
  const protocol = Buffer.from(socket.alpnProtocol || "", "latin1").toString("hex");
  return ["Done", version, suite, protocol, ...certificates].join("\n");
}
