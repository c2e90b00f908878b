// Loads the message-board example, and the same service on node:http, over loopback. Connections are kept alive, unless
// the word "close" asks for one per request.
// Usage: node bench/service.mjs [REQUESTS [close]]
import { build, exchange, inProject, keptAlive, muxc, residentMegabytes, start } from "./service/support.mjs";

const REQUESTS = Number(process.argv[2] ?? 50_000);
const CLOSES = process.argv[3] === "close";
/** The services take turns, so that whatever else the machine is doing slows both. */
const ROUNDS = 10;
const CLIENTS = 16;
if (!Number.isInteger(REQUESTS / ROUNDS) || REQUESTS <= 0) {
  console.error(`REQUESTS must be a positive multiple of ${ROUNDS}`);
  process.exit(2);
}

/** A third of the requests add a post, a third fetch one, and a third list twenty. Gives whether the answer is right. */
async function ask(service, client, number) {
  const tail = `HTTP/1.1\r\nHost: board\r\n${CLOSES ? "Connection: close\r\n" : ""}`;
  if (number % 3 === 0) {
    const fields = `"author":"author ${number % 97}","text":"This is message number ${number}."}`;
    const request = `POST /posts ${tail}Content-Length: ${fields.length + 1}\r\n\r\n{${fields}`;
    const response = await client(request);
    service.latestId = Number(/"id":(\d+)/.exec(response)?.[1] ?? service.latestId);
    return response.startsWith("HTTP/1.1 201") && response.endsWith(fields);
  }
  const [path, opening] =
    number % 3 === 1 ? [`/posts/${service.latestId}`, `{"id":${service.latestId},`] : ["/posts", '[{"id":'];
  const response = await client(`GET ${path} ${tail}\r\n`);
  return response.startsWith("HTTP/1.1 200") && response.includes(`\r\n\r\n${opening}`);
}

async function loadOnce(service) {
  let next = 0;
  const load = async (client) => {
    while (next < REQUESTS / ROUNDS && service.failures < 100) {
      if (!(await ask(service, client, next++))) service.failures++;
    }
  };
  const started = performance.now();
  await Promise.all(service.clients.map(load));
  service.seconds += (performance.now() - started) / 1000;
  service.megabytes.push(residentMegabytes(service));
}

function clientsOf({ port }) {
  return Array.from({ length: CLIENTS }, () => (CLOSES ? (request) => exchange(port, request) : keptAlive(port)));
}

const wasm = build("examples/message_board/server.mux", "message-board");
const services = [
  // Under this limit, a leak of even a hundred bytes a request would end the service with a panic.
  await start("Mux", [muxc, "run", "--max-memory", "4M", wasm, "127.0.0.1:0"]),
  await start("node:http", [inProject("bench/service/board-on-node.mjs")]),
].map((service) => ({ ...service, clients: clientsOf(service), latestId: 0, failures: 0, seconds: 0, megabytes: [] }));
for (const service of services) await ask(service, service.clients[0], 0);
for (let round = 0; round < ROUNDS; round++) {
  for (const service of services) await loadOnce(service);
}

console.log(
  `${REQUESTS} requests each, from ${CLIENTS} clients at a time, ${CLOSES ? "without" : "with"} keep-alive\n`,
);
console.log("service    requests/s  failures  resident MB after each tenth");
for (const { name, seconds, failures, megabytes } of services) {
  const memory = megabytes.map((each) => each.toFixed(0)).join(" ");
  console.log(
    `${name.padEnd(9)}${(REQUESTS / seconds).toFixed(0).padStart(12)}${String(failures).padStart(10)}  ${memory}`,
  );
}
console.log(`\nMux answers at ${(services[1].seconds / services[0].seconds).toFixed(2)}× the rate of node:http`);
process.exit(services.some(({ failures }) => failures > 0) ? 1 : 0);
