import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { build } from "../../support/mux.ts";
import { scratchFolder } from "../../support/scratch.ts";

export function buildProgram(name: string) {
  return build(fs.readFileSync(path.join(import.meta.dirname, name)), { checkHeap: true, optimize: "none" });
}

/** A folder with a certificate for localhost that signs itself, and its key, as PEM and as DER. */
export function makeCertificate() {
  const folder = scratchFolder();
  for (const words of [
    `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -keyout key.pem -out cert.pem
      -subj /CN=localhost -addext subjectAltName=DNS:localhost,IP:127.0.0.1`,
    "x509 -in cert.pem -outform der -out cert.der",
    "pkcs8 -topk8 -nocrypt -in key.pem -outform der -out key.der",
  ]) {
    execFileSync("openssl", words.split(/\s+/), { cwd: folder, stdio: "pipe" });
  }
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => fs.readFileSync(path.join(folder, name)));
  return { folder, key, cert };
}
