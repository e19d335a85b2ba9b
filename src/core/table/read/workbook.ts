import { damaged, type Findings, type Note, type RowSource } from "./format.ts";
import { checkColumnCount } from "./limits.ts";
import {
  chooseSheet,
  DAYS_FROM_1900_TO_1904,
  isDateFormat,
  type Sheet,
  spellNumberCell,
  uncomputedNote,
} from "./sheets.ts";
import { isGap } from "./spelling.ts";
import { walkXml } from "./xml.ts";
import type { ZipFiles } from "./zip.ts";

/** The number formats that Excel has built in for dates. */
const DATE_FORMATS = [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58];

type SheetPart = Sheet & { path: string };
type Part = (path: string) => Uint8Array | undefined;
type CellContext = { strings: string[]; dateStyles: boolean[]; firstDay: number };

/** The rows of one sheet of an .xlsx file, with numbers and dates spelled so that they read back exactly. */
export function workbookRows(
  files: ZipFiles,
  wanted: string | number | undefined,
  findings: Findings,
): RowSource {
  const part: Part = (path) => files.get(path)?.();
  const links = linksOf(workbookPath(files)!, part);
  const linked = (type: string): Uint8Array | undefined =>
    part(links.find((link) => link.type.endsWith(`/${type}`))?.path ?? `xl/${type}.xml`);
  const { sheets, firstDay } = readContents(part(workbookPath(files)!), links);
  const open = ({ path }: SheetPart): { xml?: Uint8Array; size: number } => {
    const xml = part(path);
    return { xml, size: xml?.length ?? 0 };
  };
  const { xml } = chooseSheet(sheets, open, wanted, findings);
  if (!xml) throw damaged("workbook");
  const context = {
    strings: sharedStrings(linked("sharedStrings")),
    dateStyles: dateStyles(linked("styles")),
    firstDay,
  };
  return (visit) => walkSheet(xml, context, visit, findings.notes);
}

type Link = { id?: string; type: string; path: string };

/** Where an .xlsx file has its workbook. Nothing, for any other archive. */
export function workbookPath(files: ZipFiles): string | undefined {
  const main = linksOf("", (path) => files.get(path)?.()).find(({ type }) =>
    type.endsWith("/officeDocument"),
  )?.path;
  return [main, "xl/workbook.xml"].find(
    (path) => path && files.has(path) && !/(?:document|presentation)\d*\.xml$|\.bin$/.test(path),
  );
}

/** The parts that a part refers to. The package's own links are those of the part "". */
function linksOf(path: string, part: Part): Link[] {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  const links: Link[] = [];
  walkXml(part(`${folder}_rels/${path.slice(folder.length)}.rels`), {
    open(_tag, attribute) {
      const target = attribute("Target") ?? "";
      const whole = target.startsWith("/") ? target.slice(1) : folder + target;
      links.push({
        id: attribute("Id"),
        type: attribute("Type") ?? "",
        path: whole.replace(/[^/]+\/\.\.\/|(?<!\.)\.\//g, ""),
      });
    },
  });
  return links;
}

function readContents(
  workbook: Uint8Array | undefined,
  links: Link[],
): { sheets: SheetPart[]; firstDay: number } {
  const paths = new Map(links.map(({ id, path }) => [id, path]));
  const sheets: SheetPart[] = [];
  let firstDay = 0;
  walkXml(workbook, {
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

function sharedStrings(xml: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  const gatherer = new TextGatherer();
  walkXml(xml, {
    open: (tag) => gatherer.mark(tag, true),
    text: gatherer.add,
    close: (tag) => (tag === "si" ? strings.push(gatherer.take()) : gatherer.mark(tag, false)),
  });
  return strings;
}

/** Whether each cell style shows its number as a date. */
function dateStyles(xml: Uint8Array | undefined): boolean[] {
  const isDate = new Map(DATE_FORMATS.map((id) => [id, true]));
  const styles: boolean[] = [];
  let inCellStyles = false;
  walkXml(xml, {
    open(tag, attribute) {
      const id = Number(attribute("numFmtId"));
      if (tag === "numFmt") isDate.set(id, isDateFormat(attribute("formatCode") ?? ""));
      else if (tag === "cellXfs") inCellStyles = true;
      else if (tag === "xf" && inCellStyles) styles.push(isDate.get(id) ?? false);
    },
    close: (tag) => (inCellStyles &&= tag !== "cellXfs"),
  });
  return styles;
}

function walkSheet(
  xml: Uint8Array,
  context: CellContext,
  visit: Parameters<RowSource>[0],
  notes: Note[],
): void {
  const gatherer = new TextGatherer();
  let cells: string[] = [];
  let [row, column, style, type] = [0, -1, 0, "n"];
  let [reference, hasFormula] = ["", false];
  const uncomputed: string[] = [];
  walkXml(xml, {
    open(tag, attribute) {
      if (tag === "row") [row, column, cells] = [Number(attribute("r")) || row + 1, -1, []];
      else if (tag === "f") hasFormula = true;
      else if (tag !== "c") gatherer.mark(tag, true);
      else {
        column = columnOf(attribute("r")) ?? column + 1;
        [reference, hasFormula] = [attribute("r") ?? `row ${row}`, false];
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
        // A formula may well give empty text, but never an empty number.
        if (text === "" && hasFormula && type === "n") uncomputed.push(reference);
        if (text === "") return;
        checkColumnCount(column + 1);
        while (cells.length < column) cells.push("");
        cells[column] = text;
      }
    },
  });
  if (uncomputed.length > 0) notes.push(uncomputedNote(uncomputed));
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
  if (type === "e") return isGap(stored) ? stored : "#N/A";
  if (type === "b") return stored === "1" ? "TRUE" : "FALSE";
  if (type !== "n") return stored;
  return spellNumberCell(Number(stored), context.dateStyles[style], context.firstDay);
}
