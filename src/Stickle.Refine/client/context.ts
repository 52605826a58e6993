import { inject, type InjectionKey, type Ref } from 'vue';
import type { Api } from './api.ts';
import type { Criterion, Group } from './tree.ts';
import type { Configuration, DatePicker } from './types.ts';
import type { Say } from './words.ts';

/** What every part of one builder shares. */
export interface Context {
  say: Say;
  api: Readonly<Ref<Api>>;
  configuration: Readonly<Ref<Configuration>>;
  root: Readonly<Ref<Group>>;
  datePicker: Readonly<Ref<DatePicker | undefined>>;
  /** The displays of the deferred options that have been seen, by condition and id. */
  displays: Map<string, string>;
  /** Reports an edit. One that is typed names its field, and is validated after a pause. */
  changed(typedIn?: string): void;
  /** Moves focus to a criterion once it is drawn, or with none to the button that adds the first. */
  focus(criterion?: Criterion): void;
}

export const contextKey: InjectionKey<Context> = Symbol('refine');
export const useContext = () => inject(contextKey)!;
