// The flags of GPUBufferUsage, which TypeScript's DOM library does not declare.
const USAGE = { mapRead: 0x1, copySource: 0x4, copyTarget: 0x8, uniform: 0x40, storage: 0x80 };
const MAP_MODE_READ = 0x1;

/** An entry point with its buffers. It adds itself to a pass, with so many workgroups. */
export type Kernel = (pass: GPUComputePassEncoder, across: number, down?: number) => void;

/** The buffers of one engine, which go together. Sizes are in numbers of four bytes. */
export class Resources {
  private readonly buffers: GPUBuffer[] = [];

  constructor(private readonly device: GPUDevice) {}

  allocate(numbers: number, usage = USAGE.storage | USAGE.copySource | USAGE.copyTarget): GPUBuffer {
    this.buffers.push(this.device.createBuffer({ size: numbers * 4, usage }));
    return this.buffers.at(-1)!;
  }

  upload(data: Float32Array | Uint32Array, as: 'storage' | 'uniform' = 'storage'): GPUBuffer {
    const buffer = this.allocate(data.length, USAGE[as] | USAGE.copyTarget);
    this.device.queue.writeBuffer(buffer, 0, data as Float32Array<ArrayBuffer>);
    return buffer;
  }

  /** For each entry point, a function that gives it buffers by their bindings. */
  compile(code: string, entryPoints: string[]): ((bound: Record<number, GPUBuffer>) => Kernel)[] {
    const module = this.device.createShaderModule({ code });
    return entryPoints.map((entryPoint) => {
      const pipeline = this.device.createComputePipeline({ layout: 'auto', compute: { module, entryPoint } });
      return (bound) => {
        const group = this.device.createBindGroup({
          layout: pipeline.getBindGroupLayout(0),
          entries: Object.entries(bound).map(([binding, buffer]) => ({ binding: +binding, resource: { buffer } })),
        });
        return (pass, across, down) => {
          pass.setPipeline(pipeline);
          pass.setBindGroup(0, group);
          pass.dispatchWorkgroups(across, down);
        };
      };
    });
  }

  /** Submits one pass, after zeroing a buffer if one is given. */
  compute(fill: (pass: GPUComputePassEncoder) => void, zeroed?: GPUBuffer): void {
    const commands = this.device.createCommandEncoder();
    if (zeroed) commands.clearBuffer(zeroed);
    const pass = commands.beginComputePass();
    fill(pass);
    pass.end();
    this.device.queue.submit([commands.finish()]);
  }

  /** Returns a function that reads the start of a buffer as it is now in the queue. Later work need not wait for it. */
  reader(source: GPUBuffer): (numbers: number) => Promise<ArrayBuffer> {
    const idle: GPUBuffer[] = [];
    return async (numbers) => {
      const target = idle.pop() ?? this.allocate(source.size / 4, USAGE.mapRead | USAGE.copyTarget);
      const commands = this.device.createCommandEncoder();
      commands.copyBufferToBuffer(source, 0, target, 0, numbers * 4);
      this.device.queue.submit([commands.finish()]);
      await target.mapAsync(MAP_MODE_READ, 0, numbers * 4);
      const bytes = target.getMappedRange(0, numbers * 4).slice(0);
      target.unmap();
      idle.push(target);
      return bytes;
    };
  }

  dispose(): void {
    for (const buffer of this.buffers) buffer.destroy();
  }
}
