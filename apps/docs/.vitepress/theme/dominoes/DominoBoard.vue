<script setup lang="ts">
import { computed, onMounted, reactive, ref, watch } from "vue";
import { formatScalar } from "../format";
import { useWorker } from "../use-worker";
import { colourOf, type Shape, shadeOf, squaresOf } from "./squares";
import type { Board, Tilings } from "./tilings";

const shape = ref<Shape>("aztec");
const side = ref(64);
const shows = ref<Board["shows"]>("tiling");
const holes = reactive(new Set<number>());
const { outcome, isBusy, ask } = useWorker<Board, Tilings>(
  () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
);

const x = (at: number): number => at % side.value;
const y = (at: number): number => Math.floor(at / side.value);
const kindOf = (at: number): string =>
  holes.has(at) ? "hole" : shadeOf(side.value, at) ? "dark-square" : "light-square";

// The page is also rendered at build time, where the squares would only make it heavy.
const isShown = ref(false);
const squares = computed(() => (isShown.value ? squaresOf(shape.value, side.value) : []));
const tilings = computed(() => (isBusy.value ? undefined : outcome.value?.answer));
const summary = computed(() => {
  if (tilings.value === undefined) return isBusy.value ? "Computing…" : outcome.value?.error;
  const digits = tilings.value.logCount / Math.LN10;
  if (digits === Number.NEGATIVE_INFINITY) return "No tiling";
  if (digits < 9) return `Tilings: ${Math.round(10 ** digits)}`;
  return `Tilings: ${formatScalar(10 ** (digits % 1), 5)}e+${Math.floor(digits)}`;
});

function draw(): void {
  const free = squares.value.filter((at) => !holes.has(at));
  ask({ side: side.value, squares: free, shows: shows.value });
}

function toggle(at: number): void {
  if (!holes.delete(at)) holes.add(at);
}

watch([shape, side], () => holes.clear(), { flush: "sync" });
watch([squares, holes, shows], draw);
onMounted(() => {
  isShown.value = true;
});
</script>

<template>
  <section>
    <div class="controls">
      <label>
        Board
        <select v-model="shape" name="shape">
          <option value="aztec">Aztec diamond</option>
          <option value="square">Square</option>
        </select>
      </label>
      <label>
        Side
        <select v-model="side" name="side">
          <option v-for="choice in [4, 8, 16, 32, 64, 96]" :key="choice" :value="choice">{{ choice }}</option>
        </select>
      </label>
      <label>
        Show
        <select v-model="shows" name="shows">
          <option value="tiling">A random tiling</option>
          <option value="probabilities">Probabilities</option>
        </select>
      </label>
      <button type="button" :disabled="shows !== 'tiling'" @click="draw">Draw another</button>
      <button type="button" @click="holes.clear()">Fill the holes</button>
    </div>
    <p role="status">{{ summary }}</p>
    <svg class="board" :viewBox="`0 0 ${side} ${side}`" aria-label="The board">
      <!-- biome-ignore lint/a11y/useSemanticElements: SVG has no button -->
      <rect
        v-for="at in squares"
        :key="at"
        :class="kindOf(at)"
        :x="x(at)"
        :y="y(at)"
        width="1"
        height="1"
        role="button"
        tabindex="0"
        :aria-label="`Square ${x(at)}, ${y(at)}`"
        @click="toggle(at)"
        @keydown.enter="toggle(at)"
      />
      <line
        v-for="link in tilings?.links"
        :key="`${link.from} ${link.to}`"
        :x1="x(link.from) + 0.5"
        :y1="y(link.from) + 0.5"
        :x2="x(link.to) + 0.5"
        :y2="y(link.to) + 0.5"
        v-bind="
          link.probability === undefined
            ? { class: 'domino', stroke: colourOf(side, link) }
            : { class: 'link', opacity: link.probability, 'stroke-width': 0.1 + 0.4 * link.probability }
        "
      />
    </svg>
  </section>
</template>

<style scoped>
.board {
  width: 100%;
  max-width: 640px;
  margin-top: 12px;
  border: 1px solid var(--vp-c-border);
}

rect {
  cursor: pointer;
  outline: none;
}

rect:focus-visible {
  stroke: var(--vp-c-danger-1);
  stroke-width: 0.08;
}

.light-square {
  fill: #fff;
}

.dark-square {
  fill: #ece7dc;
}

.hole {
  fill: #222;
}

line {
  pointer-events: none;
}

.link {
  stroke: #10206b;
  stroke-linecap: round;
}

.domino {
  stroke-width: 0.86;
  stroke-linecap: square;
}
</style>
