<script setup lang="ts">
defineProps<{
  name: string;
  rows: readonly (readonly string[])[];
  /** The class of entry (i, j). */
  classOf?: (i: number, j: number) => string;
}>();
</script>

<template>
  <figure class="matrix">
    <figcaption><strong>{{ name }}</strong> <slot /></figcaption>
    <table :aria-label="name">
      <tbody>
        <tr v-for="(row, i) in rows" :key="i">
          <td v-for="(entry, j) in row" :key="j" :class="[classOf?.(i, j), { zero: entry === '0' }]">
            {{ entry }}
          </td>
        </tr>
      </tbody>
    </table>
  </figure>
</template>

<style scoped>
.matrix {
  max-width: 100%;
  margin: 0;
  font-size: 14px;
}

.matrix table {
  margin: 4px 0;
}

.matrix table tr {
  background: none;
}

.matrix td {
  min-width: 40px;
  padding: 6px 3px;
  font: 11px / 20px var(--vp-font-family-mono);
  text-align: center;
  white-space: nowrap;
}

.zero {
  color: var(--vp-c-text-2);
}
</style>
