packages:
  - packages/*
  - test

# These ship prebuilt binaries, so their install scripts have nothing to do.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
