// Vite's own `build.license` misses workers, fonts and the service worker.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

/** Their code reaches the site without being imported: the bundler's helpers, and the service worker. */
const ADDED_BY_THE_BUILD = [
  "vite",
  "rolldown",
  "workbox-core",
  "idb",
  "workbox-expiration",
  "workbox-precaching",
  "workbox-routing",
  "workbox-strategies",
];

/** As the font files state it. KaTeX's licence file covers only its code. */
const KATEX_FONTS = `KaTeX's fonts

Copyright (c) 2009-2010, Design Science, Inc. (<www.mathjax.org>)
Copyright (c) 2014-2018 Khan Academy (<www.khanacademy.org>),
with each font's name, such as KaTeX_Main, as a Reserved Font Name.

This Font Software is licensed under the SIL Open Font License, Version 1.1,
which is given in full under @fontsource-variable/inter.`;

function noticeOf(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
  if (!file) throw new Error(`The site bundles ${name}, which has no licence file. Use another package.`);
  // Vite's file goes on to list what Vite itself is built from.
  const [text] = readFileSync(join(folder, file), "utf8").split("# Licenses of bundled dependencies");
  return `${name} ${version}\n\n${text.trim()}`;
}

/** `collect` notes the packages in a bundle, the site's or a worker's. `write` gives the site its licences.txt. */
export function licences(): { collect: () => Plugin; write: Plugin } {
  const folders = new Set(ADDED_BY_THE_BUILD.map((name) => `node_modules/${name}`));
  const collect = (): Plugin => ({
    name: "collect-licences",
    generateBundle(_, bundle) {
      for (const file of Object.values(bundle)) {
        for (const source of file.type === "chunk" ? file.moduleIds : file.originalFileNames) {
          const folder = /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(source.replaceAll("\\", "/"));
          if (folder) folders.add(folder[0]);
        }
      }
    },
  });
  const write: Plugin = {
    name: "write-licences",
    generateBundle() {
      const notices = [noticeOf("."), ...new Set([...folders].map(noticeOf).toSorted()), KATEX_FONTS];
      const source = `${notices.join(`\n\n${"=".repeat(80)}\n`)}\n`;
      this.emitFile({ type: "asset", fileName: "licences.txt", source });
    },
  };
  return { collect, write };
}
