<script setup lang="ts">
import { ALGORITHMS, type Algorithm, type Matrix } from "@ltlt/factor";
import { computed, onMounted, ref, shallowRef, watchEffect } from "vue";
import MatrixGrid from "../MatrixGrid.vue";
import { framesOf, INPUT, type Stage, stageInL, stageInX } from "./frames";
import { INVARIANTS } from "./invariants";

const LEGEND: Record<Stage, string> = {
  finished: "finished before",
  panel: "finished in this iteration",
  updated: "being updated",
  untouched: "untouched, but for swaps",
};
const UNBLOCKED: readonly Algorithm[] = ["right", "left", "two-step"];

const algorithm = ref<Algorithm>("fused-2a");
const blockSize = ref(2);
const wantsPivot = ref(true);
const canPivot = computed(() => algorithm.value !== "blocked-left");
const pivot = computed({
  get: () => wantsPivot.value && canPivot.value,
  set: (value) => {
    wantsPivot.value = value;
  },
});

const frames = shallowRef([INPUT]);
const position = ref(0);
const last = computed(() => frames.value.length - 1);
const frame = computed(() => frames.value[position.value]);
const eliminated = computed(() => {
  const { start, end } = frame.value;
  return end - start === 1 ? `column ${start}` : `columns ${start} to ${end - 1}`;
});

onMounted(() =>
  watchEffect(() => {
    const options = { algorithm: algorithm.value, blockSize: blockSize.value, pivot: pivot.value };
    frames.value = framesOf(options);
    position.value = 1;
  }),
);

/** Rounded to fit a cell. */
function cells(matrix: Matrix<"float64">): string[][] {
  const decimals = (x: number): number => (Math.abs(x) < 10 ? 2 : Math.abs(x) < 100 ? 1 : 0);
  return matrix.toRows().map((row) => row.map((x) => String(Number(x.toFixed(decimals(x))))));
}
</script>

<template>
  <div class="stepper">
    <div class="controls">
      <label>
        Algorithm
        <select v-model="algorithm">
          <option v-for="name in ALGORITHMS" :key="name">{{ name }}</option>
        </select>
      </label>
      <label>
        Block size
        <select v-model="blockSize" :disabled="UNBLOCKED.includes(algorithm)">
          <option v-for="size in 4" :key="size" :value="size">{{ size }}</option>
        </select>
      </label>
      <label><input v-model="pivot" type="checkbox" :disabled="!canPivot" /> Pivot</label>
    </div>
    <div class="controls">
      <button type="button" :disabled="position === 0" @click="position--">Back</button>
      <button type="button" :disabled="position === last" @click="position++">Next</button>
      <span role="status">
        <template v-if="position === 0">The input</template>
        <template v-else>Iteration {{ position }} of {{ last }}: {{ eliminated }}</template>
      </span>
    </div>
    <div class="controls">
      <span v-for="(text, stage) in LEGEND" :key="stage"><i class="swatch" :class="stage" /> {{ text }}</span>
    </div>
    <div class="matrices">
      <MatrixGrid name="X" :rows="cells(frame.X)" :class-of="(i, j) => stageInX(frame, i, j)">
        {{ position === 0 ? "= A" : position === last ? "= T" : "" }}
      </MatrixGrid>
      <MatrixGrid name="L" :rows="cells(frame.L)" :class-of="(i, j) => stageInL(frame, i, j)" />
    </div>
    <p class="permutation">Permutation: {{ frame.permutation.join(" ") }}</p>
    <p v-if="frame.invariant" class="invariant">
      <strong>Invariant {{ frame.invariant }}.</strong> {{ INVARIANTS[frame.invariant] }}
    </p>
  </div>
</template>

<style scoped>
.permutation {
  word-spacing: 4px;
}

.swatch {
  display: inline-block;
  width: 16px;
  height: 16px;
  border: 1px solid var(--vp-c-border);
  vertical-align: -3px;
}

.stepper :deep(.finished) {
  background: rgb(60 130 246 / 16%);
}

.stepper :deep(.panel) {
  background: rgb(60 130 246 / 45%);
}

.stepper :deep(.updated) {
  background: rgb(245 158 11 / 35%);
}
</style>
