import * as javascript from "./edges.js";
import { load } from "./edges.mux";

const RUNS = 5;
const mux = await load();
const element = (id) => document.getElementById(id);
const original = element("original").getContext("2d", { willReadFrequently: true });
const { width, height } = original.canvas;

function drawSample() {
  original.fillStyle = "#16213e";
  original.fillRect(0, 0, width, height);
  for (let seed = 0; seed < 400; seed++) {
    const [angle, distance] = [seed * 2.39996, 56 * Math.sqrt(seed)];
    original.fillStyle = `hsl(${seed * 0.9} 80% 60%)`;
    original.beginPath();
    original.arc(width / 2 + distance * Math.cos(angle), height / 2 + distance * Math.sin(angle), 18 + seed / 14, 0, 7);
    original.fill();
  }
}

/** Draws a filter's result, and its best time. For Mux, that includes copying the pixels in and out. */
function show(id, { edges }, { data }) {
  let pixels;
  let best = Infinity;
  for (let run = 0; run < RUNS; run++) {
    const start = performance.now();
    pixels = edges(data, width);
    best = Math.min(best, performance.now() - start);
  }
  const image = new ImageData(new Uint8ClampedArray(pixels), width);
  element(id).getContext("2d").putImageData(image, 0, 0);
  element(`${id}-time`).textContent = `${best.toFixed(1)} ms`;
  return pixels;
}

function compare() {
  const image = original.getImageData(0, 0, width, height);
  const [ours, theirs] = [show("mux", mux, image), show("javascript", javascript, image)];
  const agree = ours.every((value, index) => value === theirs[index]);
  element("status").textContent = `The pixels ${agree ? "are the same" : "differ"}. Each time is the best of ${RUNS}.`;
}

element("file").addEventListener("change", async ({ target: { files } }) => {
  if (files.length === 0) return;
  const picture = await createImageBitmap(files[0]).catch(() => undefined);
  if (!picture) {
    element("status").textContent = `${files[0].name} is not an image that this browser can read.`;
    return;
  }
  const scale = Math.max(width / picture.width, height / picture.height);
  const [wide, high] = [picture.width * scale, picture.height * scale];
  original.clearRect(0, 0, width, height);
  original.drawImage(picture, (width - wide) / 2, (height - high) / 2, wide, high);
  compare();
});

drawSample();
compare();
