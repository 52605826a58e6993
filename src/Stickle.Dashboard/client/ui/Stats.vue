<template>
  <div class="stats"><slot /></div>
</template>

<style scoped>
.stats { display: grid; grid-template-columns: repeat(auto-fill, minmax(10.5rem, 1fr)); gap: .25rem; margin: -.4rem -.6rem .6rem; }
.stats:last-child { margin-bottom: -.4rem; }

@media (max-width: 600px) {
  .stats { grid-template-columns: 1fr 1fr; }
  .stats:has(> :nth-child(3):last-child) { grid-template-columns: repeat(3, auto); }
}
</style>
