const PAGE_BYTES = 65_536;

export type Simd = {
  run: Record<string, (...values: number[]) => number>;
  globals: Record<string, { value: number }>;
  buffer: ArrayBuffer;
};

const compiled = new Map<string, WebAssembly.Module>();

/** A kernel with its own memory, or nothing where WebAssembly SIMD or that memory cannot be had. */
export function startSimd(base64: string, bytes: number): Simd | undefined {
  try {
    if (!compiled.has(base64)) {
      compiled.set(
        base64,
        new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))),
      );
    }
    const memory = new WebAssembly.Memory({ initial: 1 + Math.ceil(bytes / PAGE_BYTES) });
    const { exports } = new WebAssembly.Instance(compiled.get(base64)!, { env: { memory } });
    return { run: exports as Simd["run"], globals: exports as Simd["globals"], buffer: memory.buffer };
  } catch {
    return undefined;
  }
}
