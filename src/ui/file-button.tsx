import type { ReactElement } from "react";

export type FileButtonProps = { label: string; isPrimary?: boolean; onFile: (file: File) => void };

export function FileButton({ label, isPrimary, onFile }: FileButtonProps): ReactElement {
  return (
    <label className={`button file-button${isPrimary ? " primary" : ""}`}>
      {label}
      <input
        className="visually-hidden"
        type="file"
        onChange={({ target }) => {
          if (target.files?.[0]) onFile(target.files[0]);
          // So that the same file can be chosen again after it is mended.
          target.value = "";
        }}
      />
    </label>
  );
}
