<script setup lang="ts">
import type { Table } from "./tables";

defineProps<{ table: Table }>();
</script>

<template>
  <p v-if="table.rows.length === 0">{{ table.ifEmpty ?? "Not measured in this run." }}</p>
  <table v-else>
    <thead v-if="table.head.length > 0">
      <tr>
        <th v-for="title in table.head" :key="title">{{ title }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(row, i) in table.rows" :key="i">
        <template v-for="(cell, j) in row" :key="j">
          <td v-if="typeof cell === 'string'">{{ cell }}</td>
          <td v-else class="loss">{{ cell.text }} <small>{{ cell.loss }}</small></td>
        </template>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table :is(th, td) {
  padding: 5px 10px;
  font-variant-numeric: tabular-nums;
}

.loss {
  background: var(--vp-c-danger-soft);
}

small {
  color: var(--vp-c-danger-1);
  white-space: nowrap;
}
</style>
