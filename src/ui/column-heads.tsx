import type { ReactElement } from "react";

/** The heading cells of a table's columns. */
export function ColumnHeads({ names }: { names: readonly (string | number)[] }): ReactElement[] {
  return names.map((name, at) => (
    <th key={at} scope="col">
      {name}
    </th>
  ));
}
