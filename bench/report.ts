import { median } from "d3-array";
import { cpus, totalmem } from "node:os";

export const ROUNDS: number = Number(process.env.ROUNDS ?? 5);

export function printMachine(): void {
  const memory = Math.round(totalmem() / 2 ** 30);
  console.log(`${cpus()[0].model}, ${cpus().length} cores, ${memory} GB, Node ${process.versions.node}`);
}

export function printTable(title: string, header: string[], rows: string[][]): void {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (row: string[]): string =>
    `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  console.log(`\n## ${title}\n`);
  console.log([header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n"));
}

/** The median, then the range. */
export function withRange(values: number[], unit: string = ""): string {
  const middle = median(values)!;
  const show = (value: number): string => value.toFixed(middle < 100 ? (middle < 3 ? 2 : 1) : 0);
  return `${show(middle)}${unit} (${show(Math.min(...values))}–${show(Math.max(...values))})`;
}

/** Runs the sections named on the command line, or all of them. */
export async function runSections(sections: Record<string, () => void | Promise<void>>): Promise<void> {
  const asked = process.argv.slice(2);
  const unknown = asked.find((name) => !Object.hasOwn(sections, name));
  if (unknown) {
    console.error(`There is no section "${unknown}". The sections are ${Object.keys(sections).join(", ")}.`);
    process.exit(1);
  }
  for (const name of asked.length > 0 ? asked : Object.keys(sections)) await sections[name]();
}
