export { joinStore, observeStore } from './open.ts';
