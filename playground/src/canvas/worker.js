import { serve } from "../workers/remote.ts";
import * as javascript from "./tracer.js";
import { load } from "./tracer.mux";

const tracers = { mux: load(), javascript };

serve({
  async draw(language, scene, width, height) {
    const tracer = await tracers[language];
    const start = performance.now();
    const pixels = tracer.render(scene, width, height);
    const milliseconds = performance.now() - start;
    const opaque = new Uint32Array(pixels).map((pixel) => pixel | 0xff000000);
    return { image: new ImageData(new Uint8ClampedArray(opaque.buffer), width, height), milliseconds };
  },
});
