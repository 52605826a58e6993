<script setup lang="ts">
defineProps<{ title: string }>()
</script>

<template>
  <div class="empty">
    <p class="title wrap">{{ title }}</p>
    <p v-if="$slots.default" class="muted wrap"><slot /></p>
    <div v-if="$slots.actions" class="row"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty { display: grid; justify-items: center; gap: .25rem; max-width: 30rem; margin: 0 auto; padding: 2rem 1rem; text-align: center; }
.title { font-weight: 600; }
.row { justify-content: center; margin-top: .6rem; }
</style>
