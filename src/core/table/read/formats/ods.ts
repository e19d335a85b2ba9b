/** OpenDocument spreadsheets. One cell may stand for a million, so every repeat is counted before it is made. */

import { damaged, type Findings, type Note, notATable, type RowSource } from "../format.ts";
import { checkColumnCount, checkRowCount, checkSize } from "../limits.ts";
import { plainSpelling } from "../numbers.ts";
import { chooseSheet, type Sheet, uncomputedNote, withPassword } from "../sheets.ts";
import { walkXml, type XmlVisitor } from "../xml.ts";
import type { ZipFiles } from "../zip.ts";

const DURATION = /^(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/;
/** Inside these, text is not the cell's own. */
const ASIDES = ["annotation", "frame", "shapes", "custom-shape", "tracked-changes", "dde-links"];
const CELLS = ["table-cell", "covered-table-cell"];
const SPACES: Record<string, string> = { s: " ", tab: "\t", "line-break": "\n" };

type Attribute = Parameters<NonNullable<XmlVisitor["open"]>>[1];
type OdsSheet = Sheet & { place: number; size: number };

export function odsRows(files: ZipFiles, wanted: string | number | undefined, findings: Findings): RowSource {
  if (new TextDecoder().decode(files.get("META-INF/manifest.xml")?.()).includes(":encryption-data"))
    throw withPassword();
  const content = files.get("content.xml")?.();
  if (!content) throw damaged("workbook");
  const { place } = chooseSheet(sheetsIn(content), (sheet) => sheet, wanted, findings);
  return (visit) => walkSheet(content, place, visit, findings.notes);
}

function walkWithoutAsides(content: Uint8Array, { open, text, close }: XmlVisitor): void {
  let depth = 0;
  walkXml(content, {
    open: (tag, attribute) => (ASIDES.includes(tag) ? depth++ : depth === 0 && open?.(tag, attribute)),
    text: (part) => depth === 0 && text?.(part),
    close: (tag) => (ASIDES.includes(tag) ? depth-- : depth === 0 && close?.(tag)),
  });
}

function repeats(attribute: Attribute, name: string): number {
  const count = Number(attribute(name) ?? 1);
  if (!Number.isInteger(count) || count < 1) throw damaged("workbook");
  return count;
}

function sheetsIn(content: Uint8Array): OdsSheet[] {
  const sheets: OdsSheet[] = [];
  const hiddenStyles = new Set<string | undefined>();
  let style: string | undefined;
  let [isSpreadsheet, rowRepeats] = [false, 1];
  walkWithoutAsides(content, {
    open(tag, attribute) {
      if (tag === "spreadsheet") isSpreadsheet = true;
      else if (tag === "style") style = attribute("name");
      else if (tag === "table-properties" && attribute("display") === "false") hiddenStyles.add(style);
      else if (tag === "table-row") rowRepeats = repeats(attribute, "number-rows-repeated");
      else if (tag === "p" && sheets.length > 0) sheets.at(-1)!.size += rowRepeats;
      else if (tag === "table") {
        const hidden = hiddenStyles.has(attribute("style-name"));
        sheets.push({ name: attribute("name") ?? "", hidden, place: sheets.length, size: 0 });
      }
    },
  });
  if (!isSpreadsheet) throw notATable("an OpenDocument file other than a spreadsheet");
  return sheets;
}

function walkSheet(content: Uint8Array, place: number, visit: Parameters<RowSource>[0], notes: Note[]): void {
  let cells: string[] = [];
  let [sheet, row, rowRepeats, column, cellRepeats, rowCount, size] = [-1, 0, 1, 0, 1, 0, 0];
  let [paragraphs, inParagraph, hasFormula]: [string[], boolean, boolean] = [[], false, false];
  let value: string | undefined;
  const uncomputed: string[] = [];
  const add = (text: string): void => {
    if (inParagraph) paragraphs[paragraphs.length - 1] += text;
  };
  const endCell = (): void => {
    const text = value ?? paragraphs.join("\n");
    if (hasFormula && value === undefined && paragraphs.length === 0) uncomputed.push(`row ${row + 1}`);
    if (text !== "") {
      checkColumnCount(column + cellRepeats);
      checkSize((size += (text.length + 1) * cellRepeats * rowRepeats));
      while (cells.length < column + cellRepeats) cells.push(cells.length < column ? "" : text);
    }
    column += cellRepeats;
  };
  const endRow = (): void => {
    if (cells.length > 0) {
      // The header is a row too.
      checkRowCount((rowCount += rowRepeats) - 1);
      checkSize((size += cells.length * rowRepeats));
      for (let copy = 1; copy <= rowRepeats; copy++) visit(cells, row + copy);
    } else if (rowRepeats === 1) visit(cells, row + 1);
    row += rowRepeats;
  };
  walkWithoutAsides(content, {
    open(tag, attribute) {
      if (tag === "table") sheet++;
      if (sheet !== place) return;
      if (tag === "table-row")
        [cells, column, rowRepeats] = [[], 0, repeats(attribute, "number-rows-repeated")];
      else if (CELLS.includes(tag)) {
        [paragraphs, value] = [[], typedValue(attribute)];
        cellRepeats = repeats(attribute, "number-columns-repeated");
        hasFormula = attribute("formula") !== undefined;
      } else if (tag === "p") inParagraph = paragraphs.push("") > 0;
      else if (Object.hasOwn(SPACES, tag)) add(SPACES[tag]);
    },
    text: add,
    close(tag) {
      if (sheet !== place) return;
      if (tag === "p") inParagraph = false;
      else if (CELLS.includes(tag)) endCell();
      else if (tag === "table-row") endRow();
    },
  });
  if (uncomputed.length > 0) notes.push(uncomputedNote(uncomputed));
}

/** Nothing, where the cell's text is its value. */
function typedValue(attribute: Attribute): string | undefined {
  if (attribute("calcext:value-type") === "error") return "#N/A";
  const type = attribute("value-type");
  if (type === "boolean") return attribute("boolean-value")?.toUpperCase();
  if (type === "date") return attribute("date-value")?.replace("T", " ");
  if (type === "time") {
    // A share of a day, as Excel keeps it.
    const parts = DURATION.exec(attribute("time-value") ?? "");
    if (!parts) return undefined;
    const [days, hours, minutes, seconds] = parts.slice(2).map((part) => Number(part ?? 0));
    return plainSpelling(
      ((parts[1] ? -1 : 1) * (60 * (60 * (24 * days + hours) + minutes) + seconds)) / 86_400,
    );
  }
  const number = type === "string" ? undefined : attribute("value");
  return number === undefined ? undefined : plainSpelling(Number(number));
}
