<script setup lang="ts">
import { onMounted, ref } from "vue";
import type { Bar } from "./curves";

const { bars } = defineProps<{ bars: Bar[] }>();
const holder = ref<HTMLElement>();

onMounted(async () => {
  const Plot = await import("@observablehq/plot");
  const channels = { x: "speedup", y: "call" };
  const text = ({ speedup }: Bar): string => speedup.toFixed(2);
  const plot = Plot.plot({
    width: 760,
    height: 60 + 22 * bars.length,
    style: { fontSize: "12px" },
    x: { domain: [0, 2.2], grid: true, label: "Time on one thread ÷ time on two", labelOffset: 34 },
    y: { domain: bars.map(({ call }) => call), label: null },
    marginLeft: 290,
    marginBottom: 40,
    marks: [
      Plot.barX(bars, { ...channels, fill: "var(--vp-c-brand-3)" }),
      Plot.ruleX([1]),
      Plot.text(bars, { ...channels, text, textAnchor: "start", dx: 6 }),
    ],
  });
  holder.value?.append(plot);
});
</script>

<template>
  <div ref="holder" class="speedup-plot" />
</template>
