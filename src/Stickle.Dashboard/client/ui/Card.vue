<script setup lang="ts">
/** With `flush`, the content reaches the edges, as a table does. */
defineProps<{ title?: string, flush?: boolean }>()
</script>

<template>
  <section class="card" :aria-label="title">
    <div v-if="title || $slots.actions" class="head row apart">
      <h2 v-if="title" class="wrap">{{ title }}</h2>
      <div v-if="$slots.actions" class="row"><slot name="actions" /></div>
    </div>
    <div class="body" :class="{ flush }"><slot /></div>
  </section>
</template>

<style scoped>
.card { --inset: 1.25rem; min-width: 0; border: 1px solid var(--border); border-radius: 10px; background: var(--surface); }
.head { min-height: 3rem; padding: .85rem var(--inset) 0; }
.head > .row { max-width: 100%; }
.body { padding: 1rem var(--inset); }
.head + .body { padding-top: .6rem; }
.body.flush { padding-inline: 0; padding-bottom: .25rem; }
.body.flush:first-child { padding-top: .25rem; }

@media (max-width: 600px) {
  .card { --inset: 1rem; }
}
</style>
