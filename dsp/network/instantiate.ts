const modules = new Map<string, WebAssembly.Module>();

/** A kernel with a memory of its own. It throws if the engine lacks SIMD, or the page's policy forbids WebAssembly. */
export function instantiateKernel<Kernel extends { memory: ArrayBuffer }>(wasmBase64: string, bytes: number): Kernel {
  const module =
    modules.get(wasmBase64) ??
    new WebAssembly.Module(Uint8Array.from(atob(wasmBase64), (character) => character.charCodeAt(0)));
  modules.set(wasmBase64, module);
  const { exports } = new WebAssembly.Instance(module);
  const memory = exports.memory as WebAssembly.Memory;
  // Growing detaches a buffer, which slows every typed array in the process, so kernels start large enough as a rule.
  if (bytes > memory.buffer.byteLength) memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / 65536));
  return { ...exports, memory: memory.buffer } as Kernel;
}
