import { show } from "../../checks.ts";
import type { ColumnKind } from "./column.ts";
import type { Note } from "./format.ts";
import { labelKey, tidy } from "./spelling.ts";

export function uniqueNames(columns: number[], header: string[], notes: Note[]): string[] {
  const written = columns.map((column) => tidy(header[column] ?? ""));
  const taken = new Set(written);
  return written.map((name, index) => {
    if (name !== "" && written.indexOf(name) === index) return name;
    const stem = name || `column ${index + 1}`;
    let unique = stem;
    for (let copy = 2; taken.has(unique); copy++) unique = `${stem} (${copy})`;
    taken.add(unique);
    if (name !== "")
      notes.push({
        text: `Column ${index + 1} repeats the name ${show(name)}, so it is now ${show(unique)}.`,
      });
    else if (header.length > 0)
      notes.push({ text: `Column ${index + 1} has no name, so it is now ${show(unique)}.` });
    return unique;
  });
}

/** Among `names`, the one that is `wanted` itself, or else the only one that differs from it just in typing. */
export function matchName(names: readonly string[], wanted: string): string | undefined {
  if (names.includes(wanted)) return wanted;
  const alike = names.filter((name) => labelKey(name) === labelKey(wanted));
  return alike.length === 1 ? alike[0] : undefined;
}

/** What the columns of these names hold, where that is not to be guessed. A "value" is anything but text. */
export type KnownKinds = readonly (readonly [name: string, kind: ColumnKind | "value"])[];

/** What each of these columns is known to hold. */
export function kindsTold(names: string[], known: KnownKinds): (ColumnKind | "value" | undefined)[] {
  const told = new Map([...known.map(([name, kind]) => [labelKey(name), kind] as const), ...known]);
  return names.map((name) => told.get(name) ?? told.get(labelKey(name)));
}
