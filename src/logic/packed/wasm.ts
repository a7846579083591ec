const modules = new Map<string, WebAssembly.Module>();

/** A new instance, with its own memory, of a kernel that scripts/kernel.mjs has compiled. */
export function instantiate<Exports>(base64: string): Exports & { readonly memory: WebAssembly.Memory } {
  let module = modules.get(base64);
  if (!module) {
    module = new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
    modules.set(base64, module);
  }
  return new WebAssembly.Instance(module).exports as Exports & { readonly memory: WebAssembly.Memory };
}

/** Grows `memory` to hold `bytes`. Says whether it grew, which detaches every view of it. */
export function ensureBytes(memory: WebAssembly.Memory, bytes: number): boolean {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / 65536));
  return missing > 0;
}
