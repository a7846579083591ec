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

/** Hands out a kernel's memory from `top` on. Each call may detach every view of it. */
export class Arena {
  constructor(
    private readonly memory: WebAssembly.Memory,
    public top: number,
  ) {}

  allocate(bytes: number): number {
    const address = (this.top + 63) & ~63;
    this.top = (address + bytes + 63) & ~63;
    ensureBytes(this.memory, this.top);
    return address;
  }

  /** The address of a copy of an array. */
  store({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.allocate(byteLength);
    new Uint8Array(this.memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }
}
