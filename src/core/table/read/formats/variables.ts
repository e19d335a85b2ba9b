/** What SPSS and Stata files have in common: rows of one width, and codes that stand for labels. */

import { show } from "../../../checks.ts";
import { decodeAs, WESTERN } from "../code-pages.ts";
import type { Findings } from "../format.ts";
import type { Cursor } from "./cursor.ts";

export type Variable = {
  name: string;
  /** Where it starts in a row. */
  offset: number;
  /** Spells the value at the cursor. A missing one is empty. */
  read: (cursor: Cursor) => string;
  /** By the spelling of their codes. */
  labels?: Map<string, string>;
};

/** `rows` gives a cursor at the start of each row. */
export type Dataset = { variables: Variable[]; rowCount: number; rows: () => Iterable<Cursor> };

export type Decode = (bytes: Uint8Array) => string;

/** Text ends at a zero. Where the file names no encoding, what is not UTF-8 is taken as Western. */
export function textDecoder(encoding: string | undefined, { format, notes }: Findings): Decode {
  const decoder = new TextDecoder(encoding);
  format.encoding = decoder.encoding;
  return (padded) => {
    const end = padded.indexOf(0);
    const bytes = end < 0 ? padded : padded.subarray(0, end);
    const text = decoder.encoding === WESTERN ? decodeAs(bytes, WESTERN) : decoder.decode(bytes);
    if (encoding !== undefined || !text.includes("\ufffd")) return text;
    if (format.encoding !== WESTERN) {
      const example = show(decodeAs(bytes, WESTERN).trim());
      notes.push({
        text: `The file does not name its encoding, so it was read as ${WESTERN}. If ${example} looks wrong, set the encoding.`,
        doubt: true,
      });
    }
    format.encoding = WESTERN;
    return decodeAs(bytes, WESTERN);
  };
}
