import { type ReactElement, useState } from "react";
import { Button } from "./button.tsx";

const CONFIRMATION_MS = 1500;

export function CopyButton({ label, text }: { label: string; text: () => string }): ReactElement {
  const [copied, setCopied] = useState(false);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text());
      setCopied(true);
      setTimeout(() => setCopied(false), CONFIRMATION_MS);
    } catch {
      // Plain http and some frames have no clipboard.
      prompt("Copy this:", text());
    }
  };
  return (
    <Button className="copy" aria-live="polite" onClick={copy}>
      {copied ? "Copied" : label}
    </Button>
  );
}
