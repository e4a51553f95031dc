// The bundle puts every chunk in one folder, so this holds wherever the package is installed.
export const workerEntry = new URL('./worker.js', import.meta.url);
