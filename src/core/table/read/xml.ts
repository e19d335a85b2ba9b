// oxlint-disable-next-line typescript/triple-slash-reference -- saxen ships no types
/// <reference path="./saxen.d.ts" />
import { Parser } from "saxen";
import { damaged } from "./format.ts";

export type XmlVisitor = {
  open?: (tag: string, attribute: (name: string) => string | undefined) => void;
  text?: (text: string) => void;
  close?: (tag: string) => void;
};

function withoutPrefix(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** saxen's own decoder cuts a character beyond U+FFFF, such as an emoji, down to 16 bits. */
function decode(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(
    /&(?:#(\d{1,7}|x[\da-fA-F]{1,6})|(amp|lt|gt|quot|apos));/g,
    (_, code?: string, name?: string) =>
      name ? ENTITIES[name] : String.fromCodePoint(Math.min(0x10ffff, Number(`0${code}`))),
  );
}

/** Walks a part of a workbook. Tags and attributes are named without their prefixes, which differ by writer. */
export function walkXml(bytes: Uint8Array | undefined, { open, text, close }: XmlVisitor): void {
  if (!bytes) return;
  new Parser()
    .on("openTag", (tag, attributes) =>
      open?.(withoutPrefix(tag), (name) => {
        const all = attributes();
        const value =
          all[name] ??
          all[Object.keys(all).find((key) => key.endsWith(name) && withoutPrefix(key) === name) ?? name];
        return value === undefined ? undefined : decode(value);
      }),
    )
    .on("text", (raw) => text?.(decode(raw)))
    .on("cdata", (raw) => text?.(raw))
    .on("closeTag", (tag) => close?.(withoutPrefix(tag)))
    .on("error", (cause) => {
      throw damaged("workbook", cause);
    })
    .parse(new TextDecoder().decode(bytes));
}
