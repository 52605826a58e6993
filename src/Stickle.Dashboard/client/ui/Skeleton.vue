<script setup lang="ts">
withDefaults(defineProps<{ height?: number }>(), { height: 160 })
</script>

<template>
  <div class="skeleton" role="status" :style="{ height: `${height}px` }"><span class="unseen">Loading</span></div>
</template>

<style scoped>
.skeleton { border-radius: var(--radius); background: var(--hover); animation: breathe 1s ease-in-out infinite alternate; }

@keyframes breathe {
  to { opacity: .45; }
}
</style>
