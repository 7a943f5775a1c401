<script setup lang="ts">
import { computed, onMounted, reactive, ref, watch } from "vue";
import { useWorker } from "../use-worker";
import type { Glass, Sample } from "./sample";

const [UP, DOWN] = ["#10206b", "#f3e9d2"];

const glass = reactive({ side: 32, disorder: 0.1, temperature: 1.5 });
const canvas = ref<HTMLCanvasElement>();
const { outcome, isBusy, ask } = useWorker<Glass, Sample>(
  () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
);

const summary = computed(() => {
  const sample = outcome.value?.answer;
  if (sample === undefined) return outcome.value?.error ?? "Computing…";
  return `T = ${sample.temperature.toFixed(2)}: energy per spin ${sample.energy.toFixed(3)}`;
});

// The sample at work is finished first, so that pictures keep coming while the slider moves.
let isWanted = false;
function draw(): void {
  isWanted = isBusy.value;
  if (!isWanted) ask({ ...glass });
}

function paint({ side, spins }: Sample): void {
  const context = canvas.value?.getContext("2d");
  if (!context) return;
  context.canvas.width = context.canvas.height = side;
  spins.forEach((spin, at) => {
    context.fillStyle = spin > 0 ? UP : DOWN;
    context.fillRect(at % side, Math.floor(at / side), 1, 1);
  });
}

watch(outcome, (result) => {
  if (result?.answer) paint(result.answer);
  if (isWanted) draw();
});
watch(glass, draw);
onMounted(draw);
</script>

<template>
  <section :aria-busy="isBusy">
    <div class="controls">
      <label>
        Temperature
        <input v-model.number="glass.temperature" type="range" min="0.2" max="4" step="0.05" />
      </label>
      <label>
        Bonds of −1
        <select v-model="glass.disorder" name="disorder">
          <option v-for="share in [0, 0.05, 0.1, 0.2, 0.5]" :key="share" :value="share">{{ 100 * share }}%</option>
        </select>
      </label>
      <label>
        Side
        <select v-model="glass.side" name="side">
          <option v-for="choice in [16, 32, 48, 64]" :key="choice" :value="choice">{{ choice }}</option>
        </select>
      </label>
      <button type="button" @click="draw">Draw another</button>
    </div>
    <p role="status">{{ summary }}</p>
    <canvas ref="canvas" width="1" height="1" aria-label="The spins" />
  </section>
</template>

<style scoped>
canvas {
  width: 100%;
  max-width: 560px;
  border: 1px solid var(--vp-c-border);
  image-rendering: pixelated;
}

[aria-busy="true"] [role="status"] {
  opacity: 0.5;
}
</style>
