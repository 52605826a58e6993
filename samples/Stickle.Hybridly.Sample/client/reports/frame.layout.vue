<script setup lang="ts">
defineOptions({ inheritAttrs: false })
</script>

<template>
  <article>
    <h1>Reports</h1>
    <slot />
  </article>
</template>
