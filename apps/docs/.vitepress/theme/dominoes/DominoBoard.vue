<script setup lang="ts">
import { computed, onMounted, reactive, ref } from "vue";
import { formatScalar } from "../format";
import { tilingsOf } from "./tilings";

const side = ref(16);
const holes = reactive(new Set<number>());
// The page is also rendered at build time, where nothing need be computed.
const isShown = ref(false);
onMounted(() => {
  isShown.value = true;
});

const tilings = computed(() => (isShown.value ? tilingsOf(side.value, holes) : undefined));
const summary = computed(() => {
  if (tilings.value === undefined) return "";
  const count = Math.round(Math.exp(tilings.value.logCount));
  return count === 0 ? "No tiling" : `Tilings: ${formatScalar(count, count < 1e9 ? 9 : 6)}`;
});

const x = (at: number): number => at % side.value;
const y = (at: number): number => Math.floor(at / side.value);
const kindOf = (at: number): string =>
  holes.has(at) ? "hole" : (x(at) + y(at)) % 2 ? "dark-square" : "light-square";

function toggle(at: number): void {
  if (!holes.delete(at)) holes.add(at);
}
</script>

<template>
  <section>
    <div class="controls">
      <label>
        Side
        <select v-model="side" @change="holes.clear()">
          <option v-for="choice in [4, 8, 16, 24, 32]" :key="choice" :value="choice">{{ choice }}</option>
        </select>
      </label>
      <button type="button" @click="holes.clear()">Fill the holes</button>
      <span role="status">{{ summary }}</span>
    </div>
    <svg class="board" :viewBox="`0 0 ${side} ${side}`" aria-label="The board">
      <!-- biome-ignore lint/a11y/useSemanticElements: SVG has no button -->
      <rect
        v-for="(_, at) in side * side"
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
        v-for="{ from, to, probability } in tilings?.links"
        :key="`${from} ${to}`"
        :x1="x(from) + 0.5"
        :y1="y(from) + 0.5"
        :x2="x(to) + 0.5"
        :y2="y(to) + 0.5"
        :opacity="probability"
        :stroke-width="0.1 + 0.4 * probability"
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
  fill: #c2410c;
}

line {
  stroke: #10206b;
  stroke-linecap: round;
  pointer-events: none;
}
</style>
