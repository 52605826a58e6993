<script setup lang="ts">
const paths = {
  plus: 'M8 3v10M3 8h10',
  cross: 'M4 4l8 8M12 4l-8 8',
  tick: 'M3 8.5l3.5 3.5L13 4.5',
  brackets: 'M4 2.5c-3 3-3 8 0 11M12 2.5c3 3 3 8 0 11M8 5.5v5M5.5 8h5',
};
defineProps<{ name: keyof typeof paths }>();
</script>

<template>
  <svg class="refine-glyph" viewBox="0 0 16 16" aria-hidden="true"><path :d="paths[name]" /></svg>
</template>
