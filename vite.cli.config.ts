import { defineConfig } from "vite";

// The command and its worker are bundled, as each thread would otherwise load hundreds of modules.
export default defineConfig({
  publicDir: false,
  build: {
    ssr: true,
    target: "node20",
    outDir: "dist/cli",
    sourcemap: true,
    rolldownOptions: {
      input: ["src/cli/main.ts", "src/cli/thread.ts"],
      output: { chunkFileNames: "[name]-[hash].js", sourcemapExcludeSources: true },
    },
  },
});
