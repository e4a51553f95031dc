// A preload script that makes the native addon for file locks fail to load, as it does on Alpine Linux.
const { dlopen } = process;
process.dlopen = (module, file, ...rest) => {
  if (file.includes('fs-native-extensions')) throw new Error(`Cannot load ${file}`);
  return dlopen(module, file, ...rest);
};
