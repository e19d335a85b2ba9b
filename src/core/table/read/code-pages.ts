import { analyse } from "chardet";

export const WESTERN = "windows-1252";
/** Below this confidence, out of 100, the detector is guessing. */
const CONFIDENT = 25;

const LATIN_PAGES = [WESTERN, "windows-1250", "windows-1254"];
/** Each with the letters that its text is made of. The order settles ties. */
const OTHER_PAGES: [encoding: string, word: RegExp][] = [
  ["windows-1251", /^(?:[А-ЯЁІЇЄ]+|[А-ЯЁІЇЄ]?[а-яёіїєў]+)$/u],
  ["shift_jis", /^[\p{sc=Han}\u3041-\u30ff]+$/u],
  ["euc-kr", /^\p{sc=Hangul}+$/u],
  ["gb18030", /^\p{sc=Han}+$/u],
  ["big5", /^\p{sc=Han}+$/u],
  ["windows-1253", /^\p{sc=Greek}+$/u],
  ["windows-1255", /^\p{sc=Hebrew}+$/u],
  ["windows-1256", /^\p{sc=Arabic}+$/u],
];
/** The detector names a page by its ISO twin when the sample has no byte that tells them apart. */
const WINDOWS_TWINS: Record<string, string> = {
  "iso-8859-1": WESTERN,
  "iso-8859-2": "windows-1250",
  "iso-8859-7": "windows-1253",
  "iso-8859-8": "windows-1255",
  "iso-8859-9": "windows-1254",
};

export function decodeAs(bytes: Uint8Array, encoding: string): string {
  const decoder = new TextDecoder(encoding);
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, and loses the euro sign.
  return decoder.encoding === WESTERN ? decoder.decode(bytes, { stream: true }) : decoder.decode(bytes);
}

/** Accents stand alone among plain letters; other scripts come as whole words of bytes above 127. */
export function guessCodePage(sample: Uint8Array): string {
  const western = decodeAs(sample, WESTERN);
  const inRuns = (western.match(/[^\0-~]{3,}/g) ?? []).join("").length;
  const isLatin = inRuns < western.replace(/[\0-~]+/g, "").length / 2;
  const confidence = new Map<string, number>();
  for (const match of analyse(sample).toReversed()) {
    const name = match.name.toLowerCase();
    if (match.confidence >= CONFIDENT) confidence.set(WINDOWS_TWINS[name] ?? name, match.confidence);
  }
  // The detector needs long text. On a few labels, what counts is whether they come out as words.
  const wordShare = (encoding: string, word: RegExp, words: RegExp): number => {
    const found = decodeAs(sample, encoding).match(words) ?? [];
    return found.filter((text) => word.test(text)).length / Math.max(1, found.length);
  };
  const scored = isLatin
    ? LATIN_PAGES.map((encoding): [string, number] => [
        encoding,
        wordShare(encoding, /^[\p{sc=Latin}’–]+$/u, /[a-z][^\0-~]+[a-z]/gi),
      ])
    : OTHER_PAGES.map(([encoding, word]): [string, number] => [
        encoding,
        wordShare(encoding, word, /[^\0-~]+/g) + (confidence.get(encoding) ?? 0) / 500,
      ]);
  return scored.reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}
