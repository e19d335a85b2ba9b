import Papa from "papaparse";
import { expect, settled } from "./fixtures.ts";

export const button = (page, name) => page.getByRole("button", { name });
export const headline = (page) => page.getByRole("heading", { level: 1 });
export const rowsOf = ({ bytes }) => Papa.parse(String(bytes), { header: true, skipEmptyLines: true }).data;

export async function choose(page, label, name, buffer) {
  await page.getByLabel(label).first().setInputFiles({ name, mimeType: "text/plain", buffer });
  await settled(page);
}

export async function open(page, buffer) {
  await page.goto("#/data");
  await choose(page, "Choose a file", "shop.csv", buffer);
}

export async function train(page) {
  await button(page, /^Train/).click();
  await expect(page.getByRole("radio", { name: "Answer" })).toBeChecked();
  await settled(page);
}
