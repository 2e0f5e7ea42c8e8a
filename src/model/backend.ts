import { setWasmPaths } from '@tensorflow/tfjs-backend-wasm';
import simdBinaryUrl from '@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm?url';
import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-core/dist/register_all_gradients.js';

let wasmConfigured = false;

/** Makes TensorFlow.js compute in WebAssembly on this thread alone, which keeps its sums in a repeatable order. */
export async function startWasmBackend(): Promise<void> {
  if (!wasmConfigured) {
    wasmConfigured = true;
    tf.env().set('WASM_HAS_MULTITHREAD_SUPPORT', false);
    // The library insists on a path for each of its builds, though only the SIMD one can be chosen here.
    const builds = ['', '-simd', '-threaded-simd'].map((build) => [`tfjs-backend-wasm${build}.wasm`, simdBinaryUrl]);
    setWasmPaths(Object.fromEntries(builds), true);
  }
  if (!(await tf.setBackend('wasm'))) throw new Error('TensorFlow.js could not start its WebAssembly backend.');
}

/** Makes TensorFlow.js compute on this device. The library's own start-up would not survive a missing adapter. */
export async function startWebGpuBackend(device: GPUDevice, adapterInfo: GPUAdapterInfo): Promise<void> {
  const { WebGPUBackend } = await import('@tensorflow/tfjs-backend-webgpu');
  // The library would submit its queue after every 15 kernels.
  tf.env().set('WEBGPU_DEFERRED_SUBMIT_BATCH_SIZE', 64);
  const current = tf.engine().registry.webgpu;
  if (!(current instanceof WebGPUBackend && current.device === device)) {
    if (tf.findBackendFactory('webgpu')) tf.removeBackend('webgpu');
    tf.registerBackend('webgpu', () => new WebGPUBackend(device, adapterInfo));
  }
  if (!(await tf.setBackend('webgpu'))) throw new Error('TensorFlow.js could not start its WebGPU backend.');
}
