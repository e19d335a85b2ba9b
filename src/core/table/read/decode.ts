import { startsWith } from "../../bytes.ts";
import { show } from "../../checks.ts";
import { decodeAs, guessCodePage, WESTERN } from "./code-pages.ts";
import { type Findings, notATable } from "./format.ts";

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
  return new PieceDecoder(bytes, given, findings).decode(bytes);
}

/** Decodes a file in pieces that end with a line. The first piece that is not plain ASCII settles the encoding. */
export class PieceDecoder {
  private readonly findings: Findings;
  /** Whether the user or the file has said what the encoding is. */
  private readonly isMarked: boolean;
  private isSettled: boolean;
  private hasStrayBytes: boolean = false;

  constructor(head: Uint8Array, given: string | undefined, findings: Findings) {
    if (startsWith(head, "\xff\xfe\0\0")) throw notATable("text in UTF-32");
    const marked = given ?? wideEncoding(head);
    this.findings = findings;
    this.isSettled = this.isMarked = marked !== undefined;
    findings.format.encoding = marked ?? "utf-8";
    checkIsText(decodeAs(head.subarray(0, SAMPLE_BYTES), this.encoding));
    if (marked && !given) findings.notes.push({ text: "Read the text as UTF-16." });
  }

  get encoding(): string {
    return this.findings.format.encoding!;
  }

  decode(bytes: Uint8Array, firstLine: number = 1): string {
    let text = decodeAs(bytes, this.encoding);
    if (text.includes("\ufffd")) {
      if (!this.isSettled && !isMostlyUtf8(text)) text = decodeCodePage(bytes, this.findings);
      else text = this.withStrayBytes(bytes, text, firstLine);
    }
    this.isSettled ||= text.length !== bytes.length || this.encoding !== "utf-8";
    return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
  }

  private withStrayBytes(bytes: Uint8Array, text: string, firstLine: number): string {
    const isMixed = !this.isMarked && this.encoding === "utf-8";
    if (!this.hasStrayBytes) {
      const line = firstLine - 1 + text.slice(0, text.indexOf("\ufffd")).split("\n").length;
      const what = isMixed
        ? `UTF-8, unlike the rest. They are read as ${WESTERN}`
        : `${this.encoding}, shown as \ufffd. If there are many, set the encoding`;
      this.findings.notes.push({ text: `Line ${line} has bytes that are not ${what}.`, doubt: true });
    }
    this.hasStrayBytes = true;
    return isMixed ? decodeMixed(bytes) : text;
  }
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

/** Text that is not valid UTF-8 is either UTF-8 with a few stray bytes, or in a code page. */
function isMostlyUtf8(asUtf8: string): boolean {
  const start = asUtf8.indexOf("\ufffd");
  // Whole runs are counted, because many byte pairs of a Chinese code page are valid UTF-8 by chance.
  const runs = asUtf8.slice(Math.max(0, start - SAMPLE_BYTES), start + SAMPLE_BYTES).match(/[^\0-~]+/g)!;
  return runs.filter((run) => !run.includes("\ufffd")).length > 0.6 * runs.length;
}

function decodeCodePage(bytes: Uint8Array, findings: Findings): string {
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
