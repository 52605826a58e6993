<script setup lang="ts">
import { router } from '@hybridly/vue'
import ModalDialog from '../ModalDialog.vue'
</script>

<template>
  <ModalDialog>
    Managers can list contacts by stage.
    <!-- With replace, Back does not open the dialog again. -->
    <button @click="router.dialog.close({ replace: true })">Got it</button>
  </ModalDialog>
</template>
