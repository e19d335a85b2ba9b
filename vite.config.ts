import react from "@vitejs/plugin-react";
import { defineConfig, type Plugin, runnerImport } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { licences } from "./scripts/licences.ts";

const LARGEST_CACHED_FILE = 16 * 2 ** 20;

/** KaTeX offers each font in three formats. Every browser that can run the site reads WOFF2. */
const woff2Only: Plugin = {
  name: "woff2-only",
  enforce: "pre",
  transform: {
    filter: { id: /katex.*\.css$/ },
    handler: (css) => css.replaceAll(/,\s*url\([^)]+\.(woff|ttf)\) format\([^)]+\)/g, ""),
  },
};

/** Lists the methods without bundling them: their code belongs in the workers, and only on demand. */
const methodDescriptions: Plugin = {
  name: "method-descriptions",
  apply: "build",
  load: {
    filter: { id: /core\/methods\/descriptions\.ts$/ },
    async handler(id) {
      const { module } = await runnerImport<object>(id);
      return Object.entries(module)
        .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
        .join("\n");
    },
  },
};

/** The readers of rarer formats get names of their own, so that the service worker keeps them only once they are used. */
function chunkFileNames({ moduleIds }: { moduleIds: string[] }): string {
  const isReader = moduleIds.some((id) => id.includes("/table/read/formats/"));
  return `assets/${isReader ? "reader-" : ""}[name]-[hash].js`;
}

const notices = licences();

export default defineConfig({
  // Relative addresses let the site live under any sub-path.
  base: "./",
  plugins: [
    react(),
    woff2Only,
    methodDescriptions,
    notices.collect(),
    notices.write,
    // Writes sw.js, which keeps the site. src/pages/offline.ts decides when it starts.
    VitePWA({
      injectRegister: false,
      manifest: false,
      workbox: {
        globPatterns: ["**/*"],
        globIgnores: ["assets/reader-*"],
        maximumFileSizeToCacheInBytes: LARGEST_CACHED_FILE,
        // Routes live after the #, so any other address under the site's folder is not ours to answer.
        navigateFallback: null,
        ignoreURLParametersMatching: [/./],
        inlineWorkboxRuntime: true,
        importScripts: ["take-over.js"],
        clientsClaim: true,
        // The page itself comes from the network where there is one, so a new release shows at once.
        directoryIndex: null,
        runtimeCaching: [
          {
            urlPattern: ({ url, request }) =>
              request.mode === "navigate" && url.pathname === new URL(".", location.href).pathname,
            handler: "NetworkOnly",
            options: {
              precacheFallback: { fallbackURL: "index.html" },
              // A classroom's network may be up and still not answer.
              plugins: [
                {
                  requestWillFetch: async ({ request }) =>
                    new Request(request, { signal: AbortSignal.timeout(4000) }),
                },
              ],
            },
          },
          {
            urlPattern: ({ url }) => url.href.startsWith(new URL("assets/reader-", location.href).href),
            handler: "CacheFirst",
            options: {
              cacheName: "readers",
              matchOptions: { ignoreVary: true },
              // Those of earlier releases make way.
              expiration: { maxEntries: 16 },
            },
          },
          // A tab may be of a newer release, whose files are kept but whose service worker still waits.
          {
            urlPattern: ({ url }) => url.href.startsWith(new URL("assets/", location.href).href),
            handler: async ({ request }) =>
              (await caches.match(request, { ignoreVary: true })) ?? fetch(request),
          },
        ],
      },
    }),
  ],
  worker: {
    format: "es",
    plugins: () => [notices.collect()],
    rolldownOptions: { output: { chunkFileNames } },
  },
  build: { outDir: "dist/site" },
});
