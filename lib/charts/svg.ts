// For child processes only: Recharts needs a DOM, and this module sets one up in the globals.
import { Window } from "happy-dom";
import type { FittedChart } from "./fitted.ts";

const window = new Window();
let frames = 0;
/** Recharts lays out in steps, each asking for the next frame. Here frames come at once, and are counted. */
const animation = {
  requestAnimationFrame(callback: (time: number) => void) {
    frames++;
    return setImmediate(() => {
      frames--;
      callback(0);
    });
  },
  cancelAnimationFrame: () => undefined,
};
Object.assign(window, animation);
Object.assign(globalThis, animation, {
  window,
  document: window.document,
  SVGElement: window.SVGElement,
  HTMLElement: window.HTMLElement,
});

const [{ createElement }, { flushSync }, { createRoot }, { Chart }] = await Promise.all([
  import("react"),
  import("react-dom"),
  import("react-dom/client"),
  import("./chart.tsx"),
]);

const QUIET_TURNS = 4;

/** Draws a chart as an SVG document whose text is text. */
export async function drawChart(chart: FittedChart): Promise<string> {
  const container = document.createElement("div");
  let failure: unknown;
  const root = createRoot(container, {
    onUncaughtError: (error) => {
      failure = error;
    },
  });
  flushSync(() => root.render(createElement(Chart, { chart, live: false })));
  let markup = "";
  for (let quiet = 0; quiet < QUIET_TURNS; ) {
    await new Promise(setImmediate);
    const now = frames > 0 ? "" : (container.querySelector("svg")?.innerHTML ?? "");
    quiet = frames === 0 && now === markup ? quiet + 1 : 0;
    markup = now;
  }
  root.unmount();
  if (failure || !markup) throw failure ?? new Error("Recharts drew nothing.");
  // Generated ids depend on what the process drew before, and nothing here is clipped or styled by them.
  const plain = markup
    .replace(/<(defs|title|desc)\b.*?<\/\1>/gs, "")
    .replace(/<\w+ [^>]*>/g, (tag) => tag.replace(/ (id|class|clip-path|tabindex|name)="[^"]*"/g, ""));
  const size = `width="${chart.width}" height="${chart.height}" viewBox="0 0 ${chart.width} ${chart.height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${plain.replaceAll("&nbsp;", "\u00a0")}</svg>`;
}
