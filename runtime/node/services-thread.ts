// The entry of the thread that serves a program which runs on its caller's thread.
import { parentPort, workerData } from "node:worker_threads";
import { portsOf, Services } from "./services.ts";

const services = new Services();
void services.start(workerData).then((ends) => parentPort?.postMessage(ends, portsOf(ends)));
parentPort?.on("message", async (order: "deliver" | "stop") => {
  await services[order]();
  parentPort?.postMessage(order);
});
