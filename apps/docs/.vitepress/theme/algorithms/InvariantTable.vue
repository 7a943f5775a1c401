<script setup lang="ts">
import { INVARIANTS } from "./invariants";

const entries = Object.entries(INVARIANTS).sort();
</script>

<template>
  <table>
    <thead>
      <tr>
        <th>Invariant</th>
        <th>After each iteration</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="[name, text] in entries" :key="name">
        <td>{{ name }}</td>
        <td>{{ text }}</td>
      </tr>
    </tbody>
  </table>
</template>
