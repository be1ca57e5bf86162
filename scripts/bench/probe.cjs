// Loaded into the measured process: reports its peak memory at exit, and its live memory on request.
const { writeFileSync } = process.getBuiltinModule("node:fs");

if (process.env.BENCH_PEAK_FILE) {
  process.on("exit", () => {
    writeFileSync(process.env.BENCH_PEAK_FILE, String(process.resourceUsage().maxRSS * 1024));
  });
}
process.on("message", () => {
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  // `external` holds the WebAssembly memory, and so tree-sitter's trees.
  process.send(heapUsed + external);
});
