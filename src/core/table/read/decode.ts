import { startsWith } from "../../bytes.ts";
import { show } from "../../checks.ts";
import { decodeAs, guessCodePage, WESTERN } from "./code-pages.ts";
import { type Findings, notATable, type Note } from "./format.ts";

const SAMPLE_BYTES = 1 << 16;

export function isEncoding(name: unknown): boolean {
  try {
    return typeof name === "string" && new TextDecoder(name).encoding !== "";
  } catch {
    return false;
  }
}

/** The file's text, with every line end as "\n". */
export function decodeText(bytes: Uint8Array, given: string | undefined, findings: Findings): string {
  if (startsWith(bytes, "\xff\xfe\0\0")) throw notATable("text in UTF-32");
  const marked = given ?? wideEncoding(bytes);
  findings.format.encoding = marked ?? "utf-8";
  let text = decodeAs(bytes, findings.format.encoding);
  checkIsText(text.slice(0, SAMPLE_BYTES));
  if (marked && !given) findings.notes.push({ text: "Read the text as UTF-16." });
  if (text.includes("\ufffd")) {
    if (marked) findings.notes.push(unreadableNote(text, marked));
    else text = decodeLegacy(bytes, text, findings);
  }
  return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
}

/** UTF-16 shows by its byte-order mark, or by the zero in every other byte of digits and separators. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let at = 0; at < sample.length; at++) if (sample[at] === 0) zeros[at % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 5) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function checkIsText(sample: string): void {
  const controls = sample.replace(/[\P{Cc}\s\0]/gu, "").length;
  if (controls > 8 + sample.length / 20) throw notATable("not text");
  if (/^\s*<(?:\?xml|!doctype|html|table)/i.test(sample)) throw notATable("a web page or XML");
}

function lineOfDamage(text: string): number {
  return text.slice(0, text.indexOf("\ufffd")).split("\n").length;
}

/** UTF-8, but for each run of high bytes that is not. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  const parts: string[] = [];
  let taken = 0;
  for (let start = 0; start < bytes.length; start++) {
    if (bytes[start] < 128) continue;
    let end = start;
    while (bytes[end] >= 128) end++;
    const run = bytes.subarray(start, end);
    if (utf8.decode(run).includes("\ufffd")) {
      parts.push(utf8.decode(bytes.subarray(taken, start)), decodeAs(run, WESTERN));
      taken = end;
    }
    start = end;
  }
  return parts.join("") + utf8.decode(bytes.subarray(taken));
}

function unreadableNote(text: string, encoding: string): Note {
  return {
    text: `Line ${lineOfDamage(text)} has bytes that are not ${encoding}, shown as \ufffd. If there are many, set the encoding.`,
    doubt: true,
  };
}

/** Text that is not valid UTF-8 is either UTF-8 with a few stray bytes, or in a code page. */
function decodeLegacy(bytes: Uint8Array, asUtf8: string, findings: Findings): string {
  const start = asUtf8.indexOf("\ufffd");
  // Whole runs are counted, because many byte pairs of a Chinese code page are valid UTF-8 by chance.
  const runs = asUtf8.slice(Math.max(0, start - SAMPLE_BYTES), start + SAMPLE_BYTES).match(/[^\0-~]+/g)!;
  if (runs.filter((run) => !run.includes("\ufffd")).length > 0.6 * runs.length) {
    const text = `Line ${lineOfDamage(asUtf8)} has bytes that are not UTF-8, unlike the rest. They are read as ${WESTERN}.`;
    findings.notes.push({ text, doubt: true });
    return decodeMixed(bytes);
  }
  const lineStart =
    bytes.lastIndexOf(
      10,
      Math.max(
        0,
        bytes.findIndex((byte) => byte > 127),
      ),
    ) + 1;
  const encoding = guessCodePage(bytes.subarray(lineStart, lineStart + SAMPLE_BYTES));
  const text = decodeAs(bytes, encoding);
  const at = Math.max(0, text.search(/[^\0-~]/));
  const example = /[^\n\r,;\t|"]*[^\0-~][^\n\r,;\t|"]*/.exec(text.slice(Math.max(0, at - 20), at + 20));
  findings.format.encoding = encoding;
  findings.notes.push({
    text: `The file is not UTF-8, so it was read as ${encoding}. If ${show(example?.[0] ?? "")} looks wrong, set the encoding.`,
    doubt: true,
  });
  return text;
}
