import { show, showList } from "../../checks.ts";
import { showDate } from "./dates.ts";
import type { Findings, RowSource } from "./format.ts";
import { checkColumnCount, checkSize } from "./limits.ts";
import { plainSpelling } from "./numbers.ts";
import { damaged, zipEntry } from "./unpack.ts";
import { walkXml } from "./xml.ts";

/** The number formats that Excel has built in for dates. */
const DATE_FORMATS = [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58];
const DAYS_FROM_1900_TO_1904 = 1462;

type Sheet = { name: string; path: string; hidden: boolean };
type Part = (path: string) => Uint8Array | undefined;
type CellContext = { strings: string[]; dateStyles: boolean[]; firstDay: number };

/** The rows of one sheet of an .xlsx file, with numbers and dates spelled so that they read back exactly. */
export function workbookRows(
  bytes: Uint8Array,
  wanted: string | number | undefined,
  findings: Findings,
): RowSource {
  let unpacked = 0;
  const part: Part = (path) => {
    const entry = zipEntry(bytes, path);
    checkSize((unpacked += entry?.length ?? 0));
    return entry;
  };
  const { sheets, firstDay } = readContents(part);
  const names = sheets.map(({ name }) => name);
  findings.format.sheets = names;
  const context = { strings: sharedStrings(part), dateStyles: dateStyles(part), firstDay };

  // Unless told, take the largest sheet: the others tend to be a cover, notes or a summary.
  const visible = sheets.filter(({ hidden }) => !hidden);
  const asked = sheets.filter(({ name }, index) => wanted === name || wanted === index + 1);
  if (wanted !== undefined && asked.length === 0) {
    throw new Error(`sheet names ${show(wanted)}, but the workbook's sheets are ${showList(names)}.`);
  }
  const [chosen] = (wanted === undefined ? visible : asked)
    .map(({ name, path }) => ({ name, xml: part(path) }))
    .toSorted((a, b) => (b.xml?.length ?? 0) - (a.xml?.length ?? 0));
  if (!chosen?.xml) throw damaged("workbook");
  findings.format.sheet = chosen.name;
  if (wanted === undefined && visible.length > 1) {
    findings.notes.push({
      text: `Read the sheet ${show(chosen.name)}, the largest of ${showList(names)}. Set the sheet to read another.`,
      doubt: true,
    });
  }
  return (visit) => walkSheet(chosen.xml!, context, visit);
}

function readContents(part: Part): { sheets: Sheet[]; firstDay: number } {
  const paths = new Map<string | undefined, string>();
  walkXml(part("xl/_rels/workbook.xml.rels"), {
    open(_tag, attribute) {
      const target = attribute("Target") ?? "";
      paths.set(attribute("Id"), target.startsWith("/") ? target.slice(1) : `xl/${target}`);
    },
  });
  const sheets: Sheet[] = [];
  let firstDay = 0;
  walkXml(part("xl/workbook.xml"), {
    open(tag, attribute) {
      if (tag === "workbookPr" && /^(?:1|true)$/.test(attribute("date1904") ?? ""))
        firstDay = DAYS_FROM_1900_TO_1904;
      if (tag !== "sheet") return;
      const hidden = (attribute("state") ?? "visible") !== "visible";
      sheets.push({ name: attribute("name") ?? "", path: paths.get(attribute("id")) ?? "", hidden });
    },
  });
  return { sheets, firstDay };
}

/** Gathers the text of a cell or a shared string: its `v` and `t` tags, without phonetic guides. */
class TextGatherer {
  private gathered: string = "";
  private inText: boolean = false;
  private inGuide: boolean = false;

  mark(tag: string, opens: boolean): void {
    if (tag === "t" || tag === "v") this.inText = opens;
    else if (tag === "rPh") this.inGuide = opens;
  }

  readonly add = (text: string): void => {
    if (this.inText && !this.inGuide) this.gathered += text;
  };

  take(): string {
    const text = this.gathered;
    this.gathered = "";
    return text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  }
}

function sharedStrings(part: Part): string[] {
  const strings: string[] = [];
  const gatherer = new TextGatherer();
  walkXml(part("xl/sharedStrings.xml"), {
    open: (tag) => gatherer.mark(tag, true),
    text: gatherer.add,
    close: (tag) => (tag === "si" ? strings.push(gatherer.take()) : gatherer.mark(tag, false)),
  });
  return strings;
}

/** Whether each cell style shows its number as a date. */
function dateStyles(part: Part): boolean[] {
  const isDate = new Map(DATE_FORMATS.map((id) => [id, true]));
  const styles: boolean[] = [];
  let inCellStyles = false;
  walkXml(part("xl/styles.xml"), {
    open(tag, attribute) {
      const id = Number(attribute("numFmtId"));
      if (tag === "numFmt")
        isDate.set(id, /[dy]/i.test((attribute("formatCode") ?? "").replace(/"[^"]*"|\[[^\]]*\]|\\./g, "")));
      else if (tag === "cellXfs") inCellStyles = true;
      else if (tag === "xf" && inCellStyles) styles.push(isDate.get(id) ?? false);
    },
    close: (tag) => (inCellStyles &&= tag !== "cellXfs"),
  });
  return styles;
}

function walkSheet(xml: Uint8Array, context: CellContext, visit: Parameters<RowSource>[0]): void {
  const gatherer = new TextGatherer();
  let cells: string[] = [];
  let [row, column, style, type] = [0, -1, 0, "n"];
  walkXml(xml, {
    open(tag, attribute) {
      if (tag === "row") [row, column, cells] = [Number(attribute("r")) || row + 1, -1, []];
      else if (tag !== "c") gatherer.mark(tag, true);
      else {
        column = columnOf(attribute("r")) ?? column + 1;
        type = attribute("t") ?? "n";
        style = Number(attribute("s") ?? 0);
      }
    },
    text: gatherer.add,
    close(tag) {
      if (tag === "row") visit(cells, row);
      else if (tag !== "c") gatherer.mark(tag, false);
      else {
        const text = cellText(gatherer.take(), type, style, context);
        if (text === "") return;
        checkColumnCount(column + 1);
        while (cells.length < column) cells.push("");
        cells[column] = text;
      }
    },
  });
}

/** "C7" is in column 2. */
function columnOf(reference: string | undefined): number | undefined {
  const letters = /^[A-Z]+/.exec(reference ?? "")?.[0];
  return letters === undefined
    ? undefined
    : [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1;
}

function cellText(stored: string, type: string, style: number, context: CellContext): string {
  if (stored === "") return "";
  if (type === "s") {
    const shared = context.strings[Number(stored)];
    if (shared === undefined) throw damaged("workbook");
    return shared;
  }
  if (type === "b") return stored === "1" ? "TRUE" : "FALSE";
  if (type !== "n") return stored;
  return context.dateStyles[style]
    ? showDate(Number(stored) + context.firstDay)
    : plainSpelling(Number(stored));
}
