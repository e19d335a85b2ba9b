/** Results go to standard output, and all else to standard error. */
import { Presets, SingleBar } from "cli-progress";
import type { Progress } from "../core/types.ts";

/** A label from a file must not move the cursor, or start a line of its own. */
export function printable(text: string): string {
  return text.replaceAll(/\s*[\n\r]\s*|[\t\u00a0]/g, " ").replaceAll(/\p{Cc}/gu, "\ufffd");
}

/** The library's messages name its options. Those of two words are spelled differently as flags. */
export function withFlags(message: string): string {
  return message.replaceAll(/(?<!")\b(dayFirst|headerRow)\b/g, (name) =>
    name === "dayFirst" ? "--day-first" : "--header-row",
  );
}

export function note(text: string): void {
  console.error(printable(withFlags(text)));
}

export function fail(message: string): void {
  note(`uplift-lab: ${message}`);
  process.exitCode = 1;
}

/** Shows a bar while `work` runs, if standard error is a terminal. */
export async function withProgress<T>(label: string, work: (onProgress: Progress) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work(() => {});
  const format = `${label} {bar} {percentage}%  {duration_formatted}`;
  // Left to wrap as it was, the terminal needs no repair after Ctrl-C.
  const bar = new SingleBar(
    { format, barsize: 30, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  bar.start(1, 0);
  try {
    return await work((share) => bar.update(share));
  } finally {
    bar.stop();
  }
}
