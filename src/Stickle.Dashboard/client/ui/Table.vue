<script setup lang="ts">
defineProps<{ label: string }>()
</script>

<template>
  <!-- It takes the focus, so that the keyboard can scroll a wide table. -->
  <div class="scroller" role="group" :aria-label="label" tabindex="0">
    <table class="table" :aria-label="label"><slot /></table>
  </div>
</template>

<style scoped>
.scroller { position: relative; overflow-x: auto; outline-offset: -2px; }
</style>
