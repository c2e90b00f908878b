// The entry of the thread that owns a library's sockets.
import { parentPort } from "node:worker_threads";
import { NetworkService } from "./service.ts";

const { farEnd } = new NetworkService();
parentPort?.postMessage(farEnd, [farEnd.port]);
