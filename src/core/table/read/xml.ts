// oxlint-disable-next-line typescript/triple-slash-reference -- saxen ships no types
/// <reference path="./saxen.d.ts" />
import { Parser } from "saxen";
import { damaged } from "./unpack.ts";

export type XmlVisitor = {
  open?: (tag: string, attribute: (name: string) => string | undefined) => void;
  text?: (text: string) => void;
  close?: (tag: string) => void;
};

function withoutPrefix(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

/** Walks a part of a workbook. Tags and attributes are named without their prefixes, which differ by writer. */
export function walkXml(bytes: Uint8Array | undefined, { open, text, close }: XmlVisitor): void {
  if (!bytes) return;
  new Parser()
    .on("openTag", (tag, attributes, decode) =>
      open?.(withoutPrefix(tag), (name) => {
        const all = attributes();
        const value = all[name] ?? Object.entries(all).find(([key]) => withoutPrefix(key) === name)?.[1];
        return value === undefined ? undefined : decode(value);
      }),
    )
    .on("text", (raw, decode) => text?.(decode(raw)))
    .on("closeTag", (tag) => close?.(withoutPrefix(tag)))
    .on("error", (cause) => {
      throw damaged("workbook", cause);
    })
    .parse(new TextDecoder().decode(bytes));
}
