import type { ReactElement } from "react";
import {
  ENCODINGS,
  type Format,
  PLACEHOLDERS,
  type ReadOptions,
  SEPARATOR_NAMES,
} from "../../core/table/read/format.ts";
import { Select } from "../../ui/select.tsx";

const HEADER_ROWS = 60;
const MISSING_CODES = [...PLACEHOLDERS.map((code) => [code]), [-999, 9999]];

type Choice = { value: string; label: string };

export type FormatControlsProps = {
  /** As the file was read, and what the user has set of that. */
  format: Format;
  options: ReadOptions;
  onChange: (options: ReadOptions) => void;
};

const named = (value: string): Choice => ({ value, label: value });

export function FormatControls({ format, options, onChange }: FormatControlsProps): ReactElement {
  const control = (option: keyof ReadOptions, label: string, choices: Choice[]): ReactElement => {
    const value = String(format[option] ?? options[option] ?? "");
    const all = choices.some((choice) => choice.value === value)
      ? choices
      : [{ value, label: value || "not known" }, ...choices];
    const set = (chosen: string): void =>
      onChange({ ...options, [option]: option === "headerRow" ? Number(chosen) : chosen });
    return <Select label={label} choices={all} value={value} onChange={set} />;
  };
  const rows = Array.from({ length: HEADER_ROWS + 1 }, (_, row) => ({
    value: String(row),
    label: row > 0 ? String(row) : "none",
  }));
  return (
    <div className="format-controls">
      {format.sheets && control("sheet", "Sheet", format.sheets.map(named))}
      {!format.sheets &&
        !format.hasFields &&
        control(
          "separator",
          "Separator",
          [...SEPARATOR_NAMES].map(([value, label]) => ({ value, label })),
        )}
      {control("decimal", "Decimal mark", [
        { value: ".", label: "point, 1.5" },
        { value: ",", label: "comma, 1,5" },
      ])}
      {!format.sheets &&
        (!format.hasFields || format.encoding) &&
        control("encoding", "Encoding", ENCODINGS.map(named))}
      {!format.hasFields && control("headerRow", "Header row", rows)}
      <Select
        label="01/02/2024 is"
        choices={[
          { value: "month", label: "2 January" },
          { value: "day", label: "1 February" },
        ]}
        value={options.dayFirst ? "day" : "month"}
        onChange={(first) => onChange({ ...options, dayFirst: first === "day" })}
      />
      <Select
        label="Means missing"
        choices={[
          { value: "", label: "no number" },
          ...MISSING_CODES.map((codes) => ({
            value: codes.join(),
            label: codes.join(" and ").replaceAll("-", "−"),
          })),
        ]}
        value={options.missing?.join() ?? ""}
        onChange={(codes) => onChange({ ...options, missing: codes ? codes.split(",").map(Number) : [] })}
      />
    </div>
  );
}
