<script setup lang="ts">
import RefineBuilder from '../../../Stickle.Refine/client/RefineBuilder.vue'
import { url } from '../shell/links'

defineProps<{ filter: string }>()
</script>

<template>
  <RefineBuilder class="editor" :endpoint="url('refine')" :filter="filter" hide-stored />
</template>

<style scoped>
.editor {
  --refine-text: var(--text);
  --refine-muted: var(--muted);
  --refine-background: var(--surface);
  --refine-field: var(--surface);
  --refine-border: var(--control-border);
  --refine-accent: var(--accent);
  --refine-danger: var(--bad);

  border-color: var(--border);
  border-radius: 10px;
}
.editor :deep(.refine-footer) { border-color: var(--border); }
.editor :deep(.refine-footer:not(:has(button))) { display: none; }
</style>
