<script setup lang="ts">
import { onMounted, ref } from "vue";
import type { Point } from "./curves";

const { points } = defineProps<{ points: Point[] }>();
const holder = ref<HTMLElement>();

onMounted(async () => {
  const Plot = await import("@observablehq/plot");
  const channels = { x: "order", y: "ratio", stroke: "curve" };
  const ticks = [...new Set(points.map(({ order }) => order))];
  const plot = Plot.plot({
    width: 760,
    height: 340,
    style: { fontSize: "12px" },
    color: { legend: true },
    x: { type: "log", base: 2, ticks, tickFormat: "d", label: "Order", labelOffset: 32 },
    y: {
      type: "log",
      grid: true,
      ticks: [0.1, 0.2, 0.5, 1, 2, 5, 10, 20],
      tickFormat: "~g",
      label: "Time ÷ the peer's",
    },
    marginBottom: 40,
    marks: [
      Plot.ruleY([1]),
      Plot.line(points, channels),
      Plot.dot(points, { ...channels, fill: "curve", r: 2.5 }),
    ],
  });
  holder.value?.append(plot);
});
</script>

<template>
  <div ref="holder" class="ratio-plot" />
</template>
