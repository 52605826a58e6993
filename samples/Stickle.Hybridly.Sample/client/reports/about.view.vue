<script setup lang="ts">
import ModalDialog from '../ModalDialog.vue'
</script>

<template>
  <ModalDialog>Managers can list contacts by stage.</ModalDialog>
</template>
