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
/* Each edge has a shadow, which a cover that scrolls with the table hides where there is no more. */
.scroller {
  position: relative; overflow-x: auto; outline-offset: -2px;
  background:
    linear-gradient(to right, var(--surface) 50%, transparent) left / 3rem 100% no-repeat local,
    linear-gradient(to left, var(--surface) 50%, transparent) right / 3rem 100% no-repeat local,
    linear-gradient(to right, var(--control-border), transparent) left / .75rem 100% no-repeat,
    linear-gradient(to left, var(--control-border), transparent) right / .75rem 100% no-repeat;
}
</style>
