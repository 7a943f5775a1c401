<script setup lang="ts">
import type { Triangle } from "@ltlt/matrix";
import { computed, onMounted, ref, shallowRef, watch } from "vue";
import MatrixGrid from "../MatrixGrid.vue";
import { useWorker } from "../use-worker";
import type { Answer, Question } from "./compute";

const text = ref(" 0  1  2  3\n-1  0  4  5\n-2 -4  0  6\n-3 -5 -6  0");
/** While there is a file, it is the input. Typing drops it. */
const file = shallowRef<File>();
const triangle = ref<Triangle>();
const picker = ref<HTMLInputElement>();
const { outcome, isBusy, ask } = useWorker<Question, Answer>(
  () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
);

const answer = computed(() => outcome.value?.answer);

onMounted(() =>
  watch(
    [text, file, triangle],
    () => {
      const source = file.value ?? (text.value.trim() && text.value);
      ask(source ? { source, triangle: triangle.value } : undefined);
    },
    { immediate: true },
  ),
);

function open(files: FileList | null | undefined): void {
  if (!files?.length) return;
  file.value = files[0];
  text.value = "";
}

function drop(event: DragEvent): void {
  // Dropped text goes into the text area as usual.
  if (event.dataTransfer?.files.length) event.preventDefault();
  open(event.dataTransfer?.files);
}

function choose(event: Event): void {
  const input = event.target as HTMLInputElement;
  open(input.files);
  // Else choosing the same file again would do nothing.
  input.value = "";
}

function save(content: File): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: content.name }).click();
  URL.revokeObjectURL(href);
}
</script>

<template>
  <section class="playground" aria-label="Playground" @dragover.prevent @drop="drop">
    <textarea
      v-model="text"
      aria-label="Matrix"
      rows="7"
      wrap="off"
      spellcheck="false"
      :placeholder="file ? 'Showing a file. Type or paste here to replace it.' : 'Paste rows here, or drop a file.'"
      @input="file = undefined"
    />
    <div class="controls">
      <label>
        Read
        <select v-model="triangle">
          <option :value="undefined">both triangles</option>
          <option value="upper">the upper triangle</option>
          <option value="lower">the lower triangle</option>
        </select>
      </label>
      <button type="button" @click="picker?.click()">Open a file…</button>
      <input ref="picker" type="file" hidden @change="choose" />
      <code v-if="file" class="file">{{ file.name }}</code>
      <span role="status">{{ isBusy ? "Computing…" : "" }}</span>
    </div>
    <div class="outcome" :aria-busy="isBusy">
      <p v-if="outcome?.error" role="alert" class="danger custom-block">{{ outcome.error }}</p>
      <template v-if="answer">
        <p v-for="note in answer.notes" :key="note" class="warning custom-block">{{ note }}</p>
        <dl>
          <template v-for="[name, value] in answer.facts" :key="name">
            <dt>{{ name }}</dt>
            <dd>{{ value }}</dd>
          </template>
        </dl>
        <div class="matrices">
          <MatrixGrid v-for="factor in answer.factors" :key="factor.name" :name="factor.name" :rows="factor.rows">
            {{ factor.isWhole ? "" : "(its top left corner)" }}
            <button type="button" class="save" @click="save(factor.file)">Save {{ factor.file.name }}</button>
          </MatrixGrid>
        </div>
      </template>
    </div>
  </section>
</template>

<style scoped>
.playground {
  overflow-wrap: anywhere;
}

textarea {
  width: 100%;
  padding: 12px;
  border: 1px solid var(--vp-c-border);
  border-radius: 8px;
  background: var(--vp-c-bg-soft);
  font: 14px / 1.5 var(--vp-font-family-mono);
}

textarea:focus {
  border-color: var(--vp-c-brand-1);
}

[aria-busy="true"] {
  opacity: 0.4;
}

.playground .custom-block {
  padding: 12px 16px;
}

.save {
  margin-left: 8px;
  color: var(--vp-c-brand-1);
  font: inherit;
  text-decoration: underline;
}

dl {
  display: grid;
  grid-template-columns: max-content 1fr;
  gap: 4px 20px;
  font-size: 14px;
}

dt {
  color: var(--vp-c-text-2);
}

dd {
  margin: 0;
  font-family: var(--vp-font-family-mono);
}

dd:first-of-type {
  color: var(--vp-c-brand-1);
  font-weight: 700;
}
</style>
