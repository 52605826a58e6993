<script setup lang="ts">
defineOptions({ inheritAttrs: false })
</script>

<template>
  <main class="narrow"><slot /></main>
</template>
