import { byId } from "../dom.ts";
import { formatCount, formatNanoseconds } from "../figures.ts";
import { Remote } from "../workers/remote.ts";
import { type Sphere, sceneAt } from "./scene.ts";

const FRAMES = 5;
const TURN_PER_FRAME = 0.06;
const LANGUAGES = ["mux", "javascript"] as const;
type Language = (typeof LANGUAGES)[number];

/** What worker.js serves. */
type Tracers = {
  draw(language: Language, scene: Sphere[], width: number, height: number): { image: ImageData; milliseconds: number };
};

const tracers = new Remote<Tracers>(() => new Worker(new URL("./worker.js", import.meta.url), { type: "module" }));
const again = byId<HTMLButtonElement>("again");
const verdict = byId("verdict");
let angle = 0;

function median(times: readonly number[]): number {
  return times.toSorted((a, b) => a - b)[times.length >> 1];
}

/** Gives the pixels, and adds to the times. */
async function draw(language: Language, scene: Sphere[], times: number[]): Promise<Uint8ClampedArray> {
  const [canvas] = byId(language).getElementsByTagName("canvas");
  const { image, milliseconds } = await tracers.call("draw", language, scene, canvas.width, canvas.height);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  times.push(milliseconds);
  return image.data;
}

function showTimes(times: Record<Language, number[]>): void {
  const slowest = Math.max(median(times.mux), median(times.javascript));
  for (const language of LANGUAGES) {
    const [figure, bar] = byId(language).querySelectorAll<HTMLElement>("strong, .length");
    figure.textContent = formatNanoseconds(median(times[language]) * 1e6);
    bar.style.width = `${(100 * median(times[language])) / slowest}%`;
  }
}

async function race(): Promise<string> {
  const times: Record<Language, number[]> = { mux: [], javascript: [] };
  let agree = true;
  for (let frame = 1; frame <= FRAMES; frame++) {
    verdict.textContent = `Drawing frame ${frame} of ${FRAMES}…`;
    angle += TURN_PER_FRAME;
    const scene = sceneAt(angle);
    const fromMux = await draw("mux", scene, times.mux);
    const fromJavaScript = await draw("javascript", scene, times.javascript);
    agree &&= fromMux.every((value, index) => value === fromJavaScript[index]);
    showTimes(times);
  }
  const ratio = median(times.javascript) / median(times.mux);
  const speed =
    ratio >= 1 ? `Mux is ${formatCount(ratio)}× as fast` : `JavaScript is ${formatCount(1 / ratio)}× as fast`;
  return `${speed} here, ${agree ? "and every pixel is the same" : "but the pictures differ"}.`;
}

async function start(): Promise<void> {
  again.disabled = true;
  verdict.textContent = await race().catch((error) => `The race failed: ${error.message}`);
  again.disabled = false;
}

again.addEventListener("click", start);
void start();
