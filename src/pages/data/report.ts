import { figureSvg } from "../../charts/export.ts";
import REPORT_STYLE from "./report.css?inline";

const COLOURS = ["--page", "--ink", "--muted", "--line", "--notice"];
/** The report is text and pictures alone, whatever a column is called. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/** The answer as it stands on the page, as one HTML file that needs nothing else. */
export function reportOf(answer: HTMLElement, title: string): Blob {
  const report = document.implementation.createHTMLDocument(title);
  const add = (parent: Element, tag: string, attributes: Record<string, string> = {}): Element => {
    const element = parent.appendChild(report.createElement(tag));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return element;
  };
  report.documentElement.lang = "en";
  report.head.prepend(add(report.head, "meta", { charset: "utf-8" }));
  add(report.head, "meta", { "http-equiv": "Content-Security-Policy", content: POLICY });
  add(report.head, "meta", { name: "viewport", content: "width=device-width, initial-scale=1" });
  // The pictures carry the page's colours, light or dark, so the text around them takes the same.
  const theme = getComputedStyle(document.documentElement);
  const colours = COLOURS.map((name) => `${name}: ${theme.getPropertyValue(name)}`).join("; ");
  add(report.head, "style").textContent = `:root { ${colours} } ${REPORT_STYLE}`;

  const main = add(report.body, "main");
  add(main, "p", { class: "muted" }).textContent =
    `${title}, made with Uplift Lab on ${new Date().toLocaleDateString("en-GB", { dateStyle: "long" })}`;
  const copy = main.appendChild(report.importNode(answer, true));
  const copies = copy.querySelectorAll("figure");
  for (const [index, figure] of answer.querySelectorAll("figure").entries()) {
    const picture = new DOMParser().parseFromString(figureSvg(figure), "image/svg+xml").documentElement;
    picture.setAttribute("role", "img");
    picture.setAttribute("aria-label", figure.querySelector(".plot > svg")?.getAttribute("aria-label") ?? "");
    copies[index].querySelector(".figure-body")!.replaceWith(picture);
  }
  for (const fold of copy.querySelectorAll("details")) fold.open = true;
  for (const part of copy.querySelectorAll("[data-screen-only], .export, button")) part.remove();
  return new Blob(["<!doctype html>\n", report.documentElement.outerHTML], { type: "text/html" });
}
