<script setup lang="ts">
import { onMounted, ref } from "vue";
import type { Point } from "./curves";

const LEVELS = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20];

const { points } = defineProps<{ points: Point[] }>();
const holder = ref<HTMLElement>();

onMounted(async () => {
  const Plot = await import("@observablehq/plot");
  const channels = { x: "order", y: "ratio", stroke: "curve" };
  const ticks = [...new Set(points.map(({ order }) => order))];
  const ratios = points.map(({ ratio }) => ratio);
  const lowest = LEVELS.findLast((level) => level <= Math.min(...ratios)) ?? Math.min(...ratios);
  const highest = LEVELS.find((level) => level >= Math.max(...ratios)) ?? Math.max(...ratios);
  const plot = Plot.plot({
    width: 760,
    height: 340,
    style: { fontSize: "12px" },
    color: { legend: true },
    x: { type: "log", base: 2, ticks, tickFormat: "d", label: "Order", labelOffset: 32 },
    y: {
      type: "log",
      grid: true,
      domain: [lowest, highest],
      ticks: LEVELS.filter((level) => level >= lowest && level <= highest),
      tickFormat: "~g",
      label: "Time ÷ the peer's",
    },
    marginTop: 30,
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
