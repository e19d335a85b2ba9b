import { type CsvCell, csvFile, csvText } from "../core/table/csv.ts";
import { download } from "./download.ts";
import type { LegendItem } from "./legend.tsx";

const SVG = "http://www.w3.org/2000/svg";
const PADDING = 16;
const LINE = 18;
const LEAST_WIDTH = 320;
const LETTER_WIDTH = 6.8;
const PNG_SCALE = 3;
const STYLES =
  "fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-linecap stroke-linejoin paint-order opacity font-size font-weight text-anchor dominant-baseline";

export type ExportFormat = "svg" | "png" | "csv";
export type ExportOptions = { name: string; rows: () => CsvCell[][]; legend?: LegendItem[] };

export async function exportFigure(
  figure: HTMLElement,
  format: ExportFormat,
  options: ExportOptions,
): Promise<void> {
  const file = `uplift-lab-${options.name}.${format}`;
  if (format === "csv") return download(file, csvFile([csvText(options.rows())]));
  const picture = new Blob([figureSvg(figure, options.legend)], { type: "image/svg+xml" });
  download(file, format === "svg" ? picture : await toPng(picture));
}

/** A figure's caption, canvases and plots as one SVG that needs no style sheet. */
export function figureSvg(figure: HTMLElement, legend: LegendItem[] = []): string {
  const body = figure.querySelector(".figure-body")!;
  const box = body.getBoundingClientRect();
  const width = Math.max(LEAST_WIDTH, Math.ceil(box.width));
  const root = add(undefined, "svg", { "font-family": "Inter, Helvetica, Arial, sans-serif" });
  add(root, "rect", { width: "100%", height: "100%", fill: getComputedStyle(document.body).backgroundColor });

  let top = PADDING;
  for (const part of figure.querySelectorAll("figcaption > *")) {
    const { color, fontWeight, fontSize } = getComputedStyle(part);
    for (const line of wrap(part.textContent, width / (0.56 * parseFloat(fontSize)))) {
      const text = { x: PADDING, y: top + 12, fill: color, "font-weight": fontWeight, "font-size": fontSize };
      add(root, "text", text).textContent = line;
      top += LINE;
    }
  }
  for (const layer of body.querySelectorAll<HTMLCanvasElement | SVGSVGElement>("canvas, svg")) {
    const { left, top: layerTop, width: layerWidth, height } = layer.getBoundingClientRect();
    const place = { x: PADDING + left - box.left, y: top + layerTop - box.top, width: layerWidth, height };
    if (layer instanceof HTMLCanvasElement)
      add(root, "image", { ...place, href: layer.toDataURL(), preserveAspectRatio: "none" });
    else
      add(root, "g", { transform: `translate(${place.x} ${place.y})` }).append(
        ...styledCopy(layer).childNodes,
      );
  }
  top = addLegend(root, legend, top + box.height, width, getComputedStyle(figure).color);

  const size = { width: width + 2 * PADDING, height: Math.ceil(top) + PADDING };
  setAttributes(root, { ...size, viewBox: `0 0 ${size.width} ${size.height}` });
  return new XMLSerializer().serializeToString(root);
}

function addLegend(root: Element, legend: LegendItem[], top: number, width: number, ink: string): number {
  let left = 0;
  for (const { label, colour, opacity = 1 } of legend) {
    const length = 26 + label.length * LETTER_WIDTH;
    if (left > 0 && left + length > width) [left, top] = [0, top + LINE];
    add(root, "rect", { x: PADDING + left, y: top + 6, width: 11, height: 11, fill: colour, opacity });
    add(root, "text", { x: PADDING + left + 15, y: top + 16, fill: ink, "font-size": 12 }).textContent =
      label;
    left += length;
  }
  return legend.length > 0 ? top + LINE : top;
}

function styledCopy(svg: SVGSVGElement): Element {
  const copy = svg.cloneNode(true) as Element;
  const copies = copy.querySelectorAll("*");
  for (const [index, original] of svg.querySelectorAll("*").entries()) {
    const style = getComputedStyle(original);
    for (const name of STYLES.split(" ")) copies[index].setAttribute(name, style.getPropertyValue(name));
    for (const name of ["class", "style", "color", "tabindex"]) copies[index].removeAttribute(name);
  }
  return copy;
}

function wrap(text: string, letters: number): string[] {
  const lines = [""];
  for (const word of text.split(/\s+/)) {
    if (lines.at(-1)!.length + word.length > letters) lines.push("");
    lines[lines.length - 1] += `${word} `;
  }
  return lines.map((line) => line.trim()).filter((line) => line !== "");
}

function add(parent: Element | undefined, tag: string, attributes: Record<string, string | number>): Element {
  const element = document.createElementNS(SVG, tag);
  setAttributes(element, attributes);
  parent?.append(element);
  return element;
}

function setAttributes(element: Element, attributes: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

async function toPng(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode();
  const canvas = document.createElement("canvas");
  canvas.width = image.width * PNG_SCALE;
  canvas.height = image.height * PNG_SCALE;
  canvas.getContext("2d")!.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve, reject) =>
    canvas.toBlob(
      (png) => (png ? resolve(png) : reject(new Error("The picture is too large for a PNG."))),
      "image/png",
    ),
  );
}
