/** How people and programs write "no value" anywhere. */
const GAP =
  /^(?:na|n\/a|n\.a\.|nan|nat|<na>|null|\(null\)|\\n|#n\/a|#(?:div\/0|value|ref|num|null)!|#name\?)$/i;
/** These mean "no value" among numbers, but among text they may name a group: an arm is often "none". */
const GAP_AMONG_NUMBERS =
  /^(?:none|nil|missing|unknown|undefined|\(blank\)|[-+]?(?:inf|infinity|∞)|[-–—.?*]+)$/i;

export const YES_WORDS: readonly string[] = "yes y true t ja wahr oui vrai sí si verdadero".split(" ");
export const NO_WORDS: readonly string[] = "no n false f nein falsch non faux falso".split(" ");
const [YES, NO] = [YES_WORDS, NO_WORDS].map((words) => new RegExp(`^(?:${words.join("|")})$`, "i"));

export function isGap(cell: string): boolean {
  return cell === "" || GAP.test(cell);
}

export function isGapAmongValues(cell: string): boolean {
  return isGap(cell) || GAP_AMONG_NUMBERS.test(cell);
}

/** 1 for yes, 0 for no, and NaN for anything else. */
export function readYesNo(cell: string): number {
  const word = labelKey(cell);
  if (word === "1" || YES.test(word)) return 1;
  return word === "0" || NO.test(word) ? 0 : NaN;
}

/** Exports write `="001"` to keep a spreadsheet from dropping the zeros. */
export function isWrapped(cell: string): boolean {
  return cell.includes('="') && /^\s*="[^"]*"\s*$/.test(cell);
}

/** A cell without what cannot be seen: colour codes, control characters, odd or doubled spaces, accents stored apart. */
export function tidy(cell: string): string {
  if (isWrapped(cell)) return tidy(cell.trim().slice(2, -1));
  if (!/[^ -~]| {2}/.test(cell)) return cell.trim();
  return cell
    .replace(/\p{Cc}\[[\d;]*m/gu, "")
    .replace(/\s+/g, " ")
    .replace(/[\p{Cc}\u200b\u00ad]/gu, "")
    .trim()
    .normalize("NFC");
}

/** Labels with one key are one label typed in different ways. */
export function labelKey(label: string): string {
  return tidy(label)
    .normalize("NFKC")
    .toLowerCase()
    .replace(/(?<=\p{L})\.$/u, "");
}
