import { type ReactElement, useEffect, useState } from 'react';
import { ENGINE_LABELS, type EngineChoice as Choice, resolveEngine } from '../../compute/pool.ts';
import { type GpuKind, probeGpu } from '../../sweep/webgpu/device.ts';
import { Select } from '../common/controls.tsx';
import { Field } from '../common/Field.tsx';
import { usePreferences } from '../state/preferences.ts';

const GPU_NOTES: Record<GpuKind, string> = {
  hardware: 'this browser has a hardware GPU.',
  software: 'this browser’s WebGPU is a software adapter, which is far slower than WebAssembly.',
  none: 'this browser offers no WebGPU.',
};

function hintFor(choice: Choice, gpu: GpuKind): string {
  const engine = resolveEngine(choice, gpu);
  const used = engine === 'auto' ? 'the engine that is faster in a brief trial' : ENGINE_LABELS[engine];
  return `Will use ${used}; ${GPU_NOTES[gpu]}`;
}

export function EngineChoice(): ReactElement {
  const { engine } = usePreferences();
  const [gpu, setGpu] = useState<GpuKind | null>(null);
  useEffect(() => void probeGpu().then(setGpu), []);
  return (
    <Field title="Engine" hint={gpu && hintFor(engine, gpu)}>
      <Select
        label="Engine"
        value={engine}
        options={{ auto: 'Automatic', ...ENGINE_LABELS }}
        onChange={(engine) => usePreferences.setState({ engine })}
      />
    </Field>
  );
}
